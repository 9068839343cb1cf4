//! The window, embedded in one of the host's.

// `surface` is the system's window, `input` turns its events into egui's, and `editor` is all that
// the user sees.

mod browser;
mod editor;
mod font;
mod input;
mod surface;

use baseview::WindowSettings;
use baseview::dpi::LogicalSize;
use baseview::gl::GlConfig;
use clack_extensions::gui::{self, GuiApiType, GuiConfiguration, GuiSize, PluginGuiImpl};
use clack_extensions::log::LogSeverity;
use clack_plugin::prelude::PluginError;

use crate::main_thread::MainThread;
use editor::Editor;
use surface::Surface;

const SIZE: LogicalSize<f64> = LogicalSize::new(560.0, 460.0);
const NO_WINDOW: PluginError = PluginError::Message("there is no window");

pub(crate) struct Window {
    inner: baseview::Window,
    scale: Option<f64>,
    has_parent: bool,
}

impl MainThread<'_> {
    #[allow(unsafe_code)]
    fn open_window(&self, scale: Option<f64>) -> Result<(), PluginError> {
        self.shared.session().ensure_voice();
        // SAFETY: the window is the handle's only user, and ends, with its thread, when it is
        // dropped. It is a field of the plug-in, which the host outlives.
        let host = unsafe { self.host.shared().with_arbitrary_lifetime() };
        let (shared, parameters) = (self.shared.clone(), self.host.get_extension());
        let settings = WindowSettings::new()
            .with_title("ovpack")
            .with_size(SIZE)
            .with_resizable(false)
            .with_fallback_scale_factor(scale)
            // egui blends in gamma space.
            .with_gl_config(GlConfig { srgb: false, alpha_bits: 0, ..GlConfig::default() })
            .wait_for_parent();
        let build = move |context| Surface::new(context, Editor::new(shared, host, parameters));
        let inner = baseview::Window::create(settings, build).inspect_err(|error| {
            self.log(LogSeverity::Error, &format!("the window cannot open: {error}"));
        })?;
        self.window.replace(Some(Window { inner, scale, has_parent: false }));
        Ok(())
    }

    fn with_window<T>(
        &self,
        action: impl FnOnce(&mut Window) -> Result<T, baseview::Error>,
    ) -> Result<T, PluginError> {
        Ok(action(self.window.try_borrow_mut()?.as_mut().ok_or(NO_WINDOW)?)?)
    }
}

impl PluginGuiImpl for MainThread<'_> {
    fn is_api_supported(&self, configuration: GuiConfiguration) -> bool {
        !configuration.is_floating
            && Some(configuration.api_type) == GuiApiType::default_for_current_platform()
    }

    fn get_preferred_api(&self) -> Option<GuiConfiguration<'_>> {
        let api_type = GuiApiType::default_for_current_platform()?;
        Some(GuiConfiguration { api_type, is_floating: false })
    }

    fn create(&self, configuration: GuiConfiguration) -> Result<(), PluginError> {
        if self.is_api_supported(configuration) { self.open_window(None) } else { Err(NO_WINDOW) }
    }

    fn destroy(&self) {
        self.window.take();
    }

    fn set_scale(&self, scale: f64) -> Result<(), PluginError> {
        self.with_window(|window| {
            window.scale = Some(scale);
            window.inner.suggest_fallback_scale_factor(scale)
        })
    }

    fn get_size(&self) -> Option<GuiSize> {
        let size = self.with_window(|window| Ok(window.inner.size())).ok()?.to_native_size();
        Some(GuiSize { width: size.width, height: size.height })
    }

    fn set_size(&self, size: GuiSize) -> Result<(), PluginError> {
        let is_same = self.get_size() == Some(size);
        if is_same { Ok(()) } else { Err(PluginError::Message("the window has one size")) }
    }

    #[allow(unsafe_code)]
    fn set_parent(&self, parent: gui::Window) -> Result<(), PluginError> {
        // A VST3 host may attach a view again, after the first parent took the window with it.
        if let (true, scale) = self.with_window(|window| Ok((window.has_parent, window.scale)))? {
            self.open_window(scale)?;
        }
        // SAFETY: the host keeps its window for as long as ours is in it.
        let parent = unsafe { parent.borrow_handle_unchecked() };
        let parent =
            parent.map_err(|_| PluginError::Message("the host's window is of no known kind"))?;
        self.with_window(|window| {
            window.has_parent = true;
            window.inner.set_parent(&parent)?;
            // Not every host goes on to ask for it.
            window.inner.show()
        })
    }

    fn set_transient(&self, _: gui::Window) -> Result<(), PluginError> {
        Err(PluginError::Message("the window does not float"))
    }

    fn show(&self) -> Result<(), PluginError> {
        self.with_window(|window| window.inner.show())
    }

    fn hide(&self) -> Result<(), PluginError> {
        self.with_window(|window| window.inner.hide())
    }
}

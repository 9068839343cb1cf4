//! The system's window, in which egui paints with OpenGL.

#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::time::{Duration, Instant};

use baseview::gl::GlContext;
use baseview::{
    DropEffect, Event, EventStatus, HandlerError, MouseCursor, MouseEvent, TimerHandle,
    WindowContext, WindowHandler, WindowSize,
};
use egui::{CursorIcon, OutputCommand, ViewportId};
use egui_glow::{Painter, glow};

use super::editor::Editor;
use super::input::Input;

/// How often it looks for what the other threads have changed.
const POLL: Duration = Duration::from_millis(40);

pub(super) struct Surface {
    window: WindowContext,
    /// On X11 a timer stops when its handle is dropped.
    _timer: TimerHandle,
    gl: GlContext,
    egui: egui::Context,
    opened: Instant,
    has_drawn: Cell<bool>,
    input: RefCell<Input>,
    /// A system may call a handler from within another, so this is only ever tried.
    view: RefCell<View>,
}

struct View {
    editor: Editor,
    painter: Painter,
    next_frame: Option<Instant>,
}

impl Surface {
    pub(super) fn new(window: WindowContext, editor: Editor) -> Result<Self, HandlerError> {
        let failure = |cause: String| HandlerError::from_boxed(cause.into());
        let gl = window.gl_context().ok_or_else(|| failure("OpenGL is missing".into()))?;
        let painter = with_current(&gl, || {
            // SAFETY: the context is current, and the addresses are its own.
            let functions = unsafe {
                glow::Context::from_loader_function_cstr(|name| gl.get_proc_address(name))
            };
            Painter::new(Arc::new(functions), "", None, false)
        })?;
        let painter = painter.map_err(|error| failure(error.to_string()))?;
        let _timer = window.create_timer(POLL)?;
        let egui = egui::Context::default();
        Editor::style(&egui);
        let view = RefCell::new(View { editor, painter, next_frame: None });
        Ok(Self {
            window,
            _timer,
            gl,
            egui,
            opened: Instant::now(),
            has_drawn: Cell::new(false),
            input: RefCell::default(),
            view,
        })
    }

    /// On X11, baseview waits for ever on a frame that is asked for before the window is shown.
    fn request_redraw(&self) {
        if self.has_drawn.get() || !cfg!(target_os = "linux") {
            self.window.request_redraw();
        }
    }
}

impl WindowHandler for Surface {
    fn draw(&self) -> Result<(), HandlerError> {
        let Ok(mut view) = self.view.try_borrow_mut() else { return Ok(()) };
        self.has_drawn.set(true);
        let size = self.window.size();
        let input = self.input.borrow_mut().take(size, self.opened.elapsed());
        let output = self.egui.run(input, |egui| view.editor.show(egui));

        for command in output.platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                view.editor.copy(text);
            }
        }
        let _ = self.window.set_mouse_cursor(match output.platform_output.cursor_icon {
            CursorIcon::Text => MouseCursor::Text,
            _ => MouseCursor::Default,
        });
        let delay = output.viewport_output.get(&ViewportId::ROOT).map(|root| root.repaint_delay);
        view.next_frame = delay.and_then(|delay| Instant::now().checked_add(delay));

        let (pixels, scale) =
            ([size.physical.width, size.physical.height], output.pixels_per_point);
        let shapes = self.egui.tessellate(output.shapes, scale);
        Ok(with_current(&self.gl, || {
            view.painter.clear(pixels, [0.0, 0.0, 0.0, 1.0]);
            view.painter.paint_and_update_textures(pixels, scale, &shapes, &output.textures_delta);
            self.gl.swap_buffers()
        })??)
    }

    fn resized(&self, _: WindowSize) -> Result<(), HandlerError> {
        self.request_redraw();
        Ok(())
    }

    fn on_timer(&self, _: &TimerHandle) {
        if let Ok(mut view) = self.view.try_borrow_mut()
            && (view.editor.is_stale() || view.next_frame.is_some_and(|due| due <= Instant::now()))
        {
            self.request_redraw();
        }
    }

    fn on_event(&self, event: Event) -> EventStatus {
        let status = match event {
            // Unless the user is typing, keys are the host's: the space bar starts the song.
            Event::Keyboard(_) if !self.egui.wants_keyboard_input() => return EventStatus::Ignored,
            Event::Mouse(MouseEvent::ButtonPressed { .. }) => {
                let _ = self.window.focus();
                EventStatus::Captured
            }
            Event::Mouse(
                MouseEvent::DragEntered { .. }
                | MouseEvent::DragMoved { .. }
                | MouseEvent::DragDropped { .. },
            ) => EventStatus::AcceptDrop(DropEffect::Copy),
            _ => EventStatus::Captured,
        };
        let paste = || self.view.try_borrow_mut().ok()?.editor.clipboard_text();
        self.input.borrow_mut().push(event, self.window.scale_factor(), paste);
        self.request_redraw();
        status
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        // If the host's window has gone, so have the textures.
        let _ = with_current(&self.gl, || self.view.get_mut().painter.destroy());
    }
}

/// The thread may be the host's, on which other plug-ins paint too.
fn with_current<T>(gl: &GlContext, action: impl FnOnce() -> T) -> Result<T, baseview::Error> {
    // SAFETY: a context cannot leave its window's thread, and is current only within this call.
    unsafe { gl.make_current()? };
    let result = action();
    // SAFETY: as above.
    unsafe { gl.make_not_current()? };
    Ok(result)
}

//! Works the window with xdotool, as a user would.

use std::fs;
use std::process::Command;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::sleep;
use std::time::Duration;

use clack_extensions::gui::{self, GuiApiType, GuiConfiguration, PluginGui};
use clack_host::events::spaces::CoreEventSpace::{ParamGestureBegin, ParamGestureEnd, ParamValue};
use serde_json::Value;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, CreateWindowAux, ImageFormat, WindowClass};
use x11rb::rust_connection::RustConnection;

use crate::host::Input::{Off, On};
use crate::host::{Host, pack, project};
use crate::measure::hisses;

type Point = (i16, i16);

const BROWSE: Point = (510, 23);
const LOOK_AHEAD: Point = (470, 75);
const PASTE: Point = (78, 121);
const OPEN: Point = (144, 121);
const UNDO: Point = (208, 121);
const LYRICS: Point = (500, 300);
const LYRICS_BORDER: Point = (11, 300);
const NEXT: Point = (48, 368);
const REWIND: Point = (400, 367);
const GO_ON: Point = (80, 398);
const ADDRESS: Point = (400, 23);
const ADDRESS_BORDER: Point = (548, 23);
const FIELD_GREY: u8 = 10;

/// A host's window at the corner of the screen, with the plug-in's in it.
struct Desktop {
    host: Host,
    gui: PluginGui,
    x11: RustConnection,
    parent: u32,
}

impl Desktop {
    fn new(mut host: Host) -> Self {
        let plugin = host.instance.plugin_handle();
        let gui: PluginGui = plugin.get_extension().unwrap();
        gui.create(&plugin, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false })
            .unwrap();
        // A host may take its time.
        sleep(Duration::from_millis(200));
        let mut desktop = Self { host, gui, x11: x11rb::connect(None).unwrap().0, parent: 0 };
        desktop.attach();
        desktop
    }

    #[allow(unsafe_code)]
    fn attach(&mut self) {
        let (plugin, x11) = (self.host.instance.plugin_handle(), &self.x11);
        let size = self.gui.get_size(&plugin).unwrap();
        let (width, height) = (size.width as u16, size.height as u16);
        let (root, class) = (x11.setup().roots[0].root, WindowClass::INPUT_OUTPUT);
        self.parent = x11.generate_id().unwrap();
        x11.create_window(
            0,
            self.parent,
            root,
            0,
            0,
            width,
            height,
            0,
            class,
            0,
            &CreateWindowAux::new(),
        )
        .unwrap();
        x11.map_window(self.parent).unwrap().check().unwrap();
        // SAFETY: the parent has just been made.
        unsafe { self.gui.set_parent(&plugin, gui::Window::from_x11_handle(self.parent.into())) }
            .unwrap();
        self.gui.show(&plugin).unwrap();
    }

    /// Keeps the plug-in running until something is so.
    fn wait(&mut self, what: &str, is_so: impl Fn(&mut Self) -> bool) {
        for _ in 0..1_500 {
            self.host.play(&[], 0.01);
            if is_so(self) {
                return;
            }
            sleep(Duration::from_millis(20));
        }
        panic!("{what} never came");
    }

    fn wait_for_saved(&mut self, pointer: &str, value: impl Into<Value>) {
        let value = value.into();
        self.wait(&format!("{pointer} = {value}"), |desktop| {
            let saved = serde_json::from_slice(&desktop.host.save()).unwrap_or(Value::Null);
            saved.pointer(pointer) == Some(&value)
        });
    }

    fn wait_for_editor(&mut self) {
        self.wait("the editor", |desktop| desktop.pixels(LYRICS, 1)[0] == FIELD_GREY);
    }

    /// The bytes of a row of the screen.
    fn pixels(&self, (x, y): Point, count: u16) -> Vec<u8> {
        let root = self.x11.setup().roots[0].root;
        let image = self.x11.get_image(ImageFormat::Z_PIXMAP, root, x, y, count, 1, !0);
        image.unwrap().reply().unwrap().data
    }

    /// Opens the browser, and then a file by its path.
    fn open(&mut self, button: Point, path: &str) {
        click(button);
        self.wait("the browser", |desktop| desktop.pixels(LYRICS, 1)[0] != FIELD_GREY);
        self.focus(ADDRESS, ADDRESS_BORDER);
        xdotool(&["key", "ctrl+a", "type", path]);
        xdotool(&["key", "Return"]);
        self.wait_for_editor();
    }

    fn focus(&mut self, field: Point, border: Point) {
        click(field);
        self.wait("the focus", |desktop| desktop.pixels(border, 1)[0] > 240);
    }

    fn sings_an_s(&mut self) -> bool {
        hisses(&self.host.play(&[(0.0, On(48)), (0.4, Off(48))], 0.7))
    }
}

fn xdotool(arguments: &[&str]) {
    assert!(Command::new("xdotool").args(arguments).status().unwrap().success());
}

fn click((x, y): Point) {
    xdotool(&["mousemove", &x.to_string(), &y.to_string(), "click", "1"]);
}

/// One test, since there is one pointer.
#[test]
#[ignore = "needs an X server to itself, and xdotool"]
fn the_window_chooses_the_voice_and_the_lyrics_and_shows_what_is_next() {
    let mut host = Host::new(&project(""));
    host.load(br#"{"version":1,"voice":"gone.ovpack","lyrics":"/sA/ /mi/","parame"#);
    let mut desktop = Desktop::new(host);
    desktop.wait_for_editor();
    click(GO_ON);
    desktop.wait_for_saved("/lyrics", "/sA/ /mi/");
    desktop.wait_for_saved("/voice", "gone.ovpack");

    desktop.open(BROWSE, &pack());
    desktop.wait_for_saved("/voice", pack());

    let first = desktop.pixels(NEXT, 200);
    assert!(desktop.sings_an_s());
    desktop.wait("the second syllable", |desktop| desktop.pixels(NEXT, 200) != first);
    click(REWIND);
    desktop.wait("the first syllable", |desktop| desktop.pixels(NEXT, 200) == first);

    desktop.focus(LYRICS, LYRICS_BORDER);
    xdotool(&["key", "ctrl+a", "type", "Sa, ma"]);
    xdotool(&["key", "Return", "type", "ma"]);
    desktop.wait_for_saved("/lyrics", "Sa, ma\nma");
    assert!(desktop.sings_an_s() && !desktop.sings_an_s() && !desktop.sings_an_s());

    let mut clipboard = arboard::Clipboard::new().unwrap();
    clipboard.set_text("さくら\r\nさくら").unwrap();
    click(PASTE);
    desktop.wait_for_saved("/lyrics", "さくら\nさくら");

    let file = format!("{}/shift-jis.txt", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&file, b"\x82\xdc\x82\xdd\x82\xdc\x82\xdd\r\n").unwrap();
    desktop.open(OPEN, &file);
    desktop.wait_for_saved("/lyrics", "まみまみ\n");
    desktop.open(OPEN, &pack());
    click(UNDO);
    desktop.wait_for_saved("/lyrics", "さくら\nさくら");
    assert!(desktop.host.heard().dirtyings.load(Relaxed) > 0);

    // As a VST3 host does, it takes its window away, and gives another.
    desktop.x11.destroy_window(desktop.parent).unwrap().check().unwrap();
    desktop.attach();
    desktop.wait_for_editor();
    desktop.host.replies.clear();
    click(LOOK_AHEAD);
    desktop.wait("the gesture", |desktop| !desktop.host.replies.is_empty());
    let replies = Vec::from_iter(desktop.host.replies.iter().filter_map(|it| it.as_core_event()));
    let [ParamGestureBegin(_), ParamValue(edit), ParamGestureEnd(_)] = replies[..] else {
        panic!("{replies:?}");
    };
    assert_eq!((edit.param_id(), edit.value()), (Some(desktop.host.id("Look-ahead")), 1.0));
    desktop.gui.destroy(&desktop.host.instance.plugin_handle());
}

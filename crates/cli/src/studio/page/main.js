// Sets up the screens, and what stands above them.

import { call, fromBase64 } from "./api.js";
import { byId, control, html, messageOf, notify, write } from "./elements.js";
import { setUpHear } from "./hear.js";
import { mendTake, setUpMend } from "./mend.js";
import { setUpRecord } from "./record.js";
import { goTo } from "./screens.js";
import { setUpStart } from "./start.js";
import { onChange, voice, watch } from "./voice.js";

function showHeader() {
  document.title = `${voice.name} · ovpack studio`;
  write({ name: voice.name, pack: voice.isZip ? "Download the pack" : "Write the pack" });
  byId("read-only").hidden = !voice.isZip;
  control("pack").disabled = !voice.takes.length;
}

async function writePack() {
  control("pack").disabled = true;
  notify("Making the pack…");
  const { path, size, bytes } = await call("pack", null).finally(showHeader);
  if (bytes)
    html("a", { href: URL.createObjectURL(new Blob([fromBase64(bytes)])), download: path }).click();
  notify(
    `${bytes ? "Downloading" : "Wrote"} ${path} (${size}). That one file is the finished voice, to sing with or to share.`,
  );
}

addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  notify(messageOf(event.reason), true);
});
byId("notice").onclick = () => notify("");
byId("pack").onclick = writePack;

setUpStart();
setUpRecord();
setUpMend();
setUpHear(mendTake);
onChange(showHeader);
showHeader();
goTo(voice.isNew ? "start" : voice.prompts.some((prompt) => !prompt.recorded) ? "record" : "mend");
watch();

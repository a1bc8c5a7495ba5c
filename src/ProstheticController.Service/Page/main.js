// The frame of the page: the state, the stop button, and which section is in sight.

import { get, post, watch } from "./api.js";
import { assessView } from "./assess.js";
import { calibrateView } from "./calibrate.js";
import { fill, html, say, whenChanged } from "./dom.js";
import { feltState, fitBanner } from "./fit.js";
import { liveView } from "./live.js";
import { profilesView } from "./profiles.js";
import { isUnderWay, stageView } from "./stage.js";
import { toast } from "./toast.js";
import { tuneView } from "./tune.js";
import { sentence } from "./words.js";

/** @import { Limb } from "./limb.js" */
/** @import { Access, Frame, Profile, Status, View } from "./types.js" */

/** @type {{ name: string, forWearer: boolean, make: (profile: Profile, access: Access, limb: Limb) => View }[]} */
const SECTIONS = [
  { name: "live", forWearer: true, make: liveView },
  { name: "tune", forWearer: false, make: tuneView },
  { name: "calibrate", forWearer: true, make: calibrateView },
  { name: "profiles", forWearer: true, make: profilesView },
  { name: "assess", forWearer: false, make: assessView },
];
const SIMULATED = "This EMG is simulated: no person or sensor is attached.";

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

// Stopping must work even if nothing below does. Whatever else is refused ends up as a message.
find("#stop").addEventListener("click", () => post("stop"));
find("#arm").addEventListener("click", () => post("arm"));
addEventListener("keydown", (event) => event.key === "Escape" && post("stop"));
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  toast(event.reason.message);
});
history.replaceState(null, "", `/${location.hash}`);

/** @type {Access} */
const access = await get("access");
const sections = SECTIONS.filter((section) => section.forWearer || access.role === "prosthetist");
const links = sections.map(({ name }) => html("a", { href: `#${name}` }, sentence(name)));
fill(find("nav"), ...links);

const stage = stageView();
const showFit = fitBanner(find("#fit"));
/** @type {Profile | undefined} */
let profile;
/** @type {Limb} */
let limb = [];
/** @type {View | undefined} */
let view;
/** @type {string[]} */
let notices = [];
let connections = 0;

const followNotices = whenChanged(() =>
  fill(find("#notices"), ...notices.map((text) => html("li", {}, sentence(text)))),
);
const followProfile = whenChanged(async () => {
  profile = await get("profile");
  navigate();
});

// What is offered depends on what each label moves. The section in sight stays as it is, and the next one follows.
const followTuning = whenChanged(async () => {
  if (profile) profile = await get("profile");
});

function navigate() {
  const section = sections.find(({ name }) => location.hash === `#${name}`) ?? sections[0];
  for (const link of links) link.ariaCurrent = link.hash === `#${section.name}` ? "page" : null;
  if (profile) {
    view = section.make(profile, access, limb);
    fill(find("main"), stage.element, view.element);
  }
}

/** @type {(state: string, reason: string) => void} */
function showState(state, reason) {
  document.body.dataset.state = state;
  say(find("#state-name"), sentence(state));
  say(find("#state-reason"), sentence(reason));
  find("#arm").toggleAttribute("disabled", state !== "stopped");
}

/** @param {Status} status */
function reasonFor(status) {
  const failed = status.electrodes.filter((each) => each.failed).map((each) => each.number);
  const reason =
    status.state === "stopped"
      ? "the limb holds its position until it is armed"
      : status.reason || (failed.length ? `slower, without electrode ${failed.join(", ")}` : "");

  // In every section, since a locked hand could pass for a broken one.
  return [reason, status.hand_locked ? "the hand is locked" : ""].filter(Boolean).join("; ");
}

/** @param {Frame} frame */
function show(frame) {
  const { status } = frame;
  showState(feltState(status), reasonFor(status));
  showFit(status, profile);
  notices = status.sensor.simulated && !isUnderWay(status) ? [SIMULATED, ...status.notices] : status.notices;
  followNotices(notices);
  limb = status.limb_joints;
  followProfile([status.profile_id, connections]);
  followTuning(status.tuning_revision);

  // Whoever began it, a calibration or a test takes the whole screen.
  stage.update(frame);
  if (view) {
    view.element.hidden = isUnderWay(status);
    view.update(frame);
  }
}

addEventListener("hashchange", () => {
  navigate();
  scrollTo(0, 0);
});
navigate();
watch(show, () => {
  connections++;
  showState("offline", "this page has lost the controller, and cannot show or stop the limb");
});

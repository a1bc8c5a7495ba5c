// The frame of the page: the state, the stop button, and which section is in sight.

import { assessView } from "./assess/assess-section.js";
import { calibrateView } from "./calibrate/calibrate-section.js";
import { exerciseScreen, isUnderWay } from "./exercise/exercise-screen.js";
import { firstFittingView } from "./first-fitting/first-fitting-section.js";
import { focusKeeper } from "./frame/keyboard-focus.js";
import { misfitBanner } from "./frame/misfit-banner.js";
import { feltState, reasonFor } from "./frame/state-line.js";
import { helpView } from "./help/help-section.js";
import { homeView } from "./home/home-section.js";
import { liveView } from "./live/live-section.js";
import { practiceView } from "./practice/practice-section.js";
import { profilesView } from "./profiles/profiles-section.js";
import { get, post, watch } from "./shared/api.js";
import { fill, html, say, whenChanged } from "./shared/dom.js";
import { JOINTS } from "./shared/limb.js";
import { toast } from "./shared/toast.js";
import { sentence } from "./shared/words.js";
import { tuneView } from "./tune/tune-section.js";
import { usageView } from "./usage/usage-section.js";

/** @import { Limb } from "./shared/limb.js" */
/** @import { Access, WearerDetails } from "./shared/api-types.js" */
/** @import { Frame, Profile, View } from "./shared/view.js" */

/** @typedef {{ name: string, make: (profile: Profile, access: Access, limb: Limb) => View }} Section */

/** @type {Section[]} */
const SECTIONS = [
  { name: "home", make: homeView },
  { name: "help", make: helpView },
  { name: "practice", make: practiceView },
  { name: "fitting", make: firstFittingView },
  { name: "live", make: liveView },
  { name: "tune", make: tuneView },
  { name: "calibrate", make: calibrateView },
  { name: "profiles", make: profilesView },
  { name: "assess", make: assessView },
  { name: "usage", make: usageView },
];

/** The first of each role's is where the page opens. Those that are not listed are reached from within others. */
const LISTED = {
  wearer: ["home", "live", "calibrate", "profiles"],
  prosthetist: ["live", "tune", "calibrate", "profiles", "assess", "usage"],
};
const UNLISTED = { wearer: ["help", "practice"], prosthetist: ["fitting", "home", "help", "practice"] };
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
Object.assign(JOINTS, /** @type {Profile} */ (await get("profile")).all_joints);
const links = LISTED[access.role].map((name) => html("a", { href: `#${name}` }, sentence(name)));
fill(find("nav"), ...links);

const exercise = exerciseScreen();
const keepFocus = focusKeeper(find("main"), exercise.element);
const showMisfit = misfitBanner(find("#fit"));
/** @type {Profile | undefined} */
let profile;
/** @type {Limb} */
let limb = [];
/** @type {View | undefined} */
let view;
/** @type {string[]} */
let notices = [];
let connections = 0;
/** Calibrate keeps its choices for as long as the same ones are on offer. @type {{ offer: string, view: View } | undefined} */
let calibration;

const followNotices = whenChanged(() =>
  fill(find("#notices"), ...notices.map((text) => html("li", {}, sentence(text)))),
);
const followProfile = whenChanged(async () => {
  profile = await get("profile");
  if (!location.hash && profile?.needs_fitting && access.role === "prosthetist")
    history.replaceState(null, "", "#fitting");
  navigate();
});

// What is offered depends on what each label moves. The section in sight stays as it is, and the next one follows.
const followTuning = whenChanged(async () => {
  if (profile) profile = await get("profile");
});

/** @type {(section: Section, profile: Profile) => View} */
function viewOf(section, profile) {
  if (section.name !== "calibrate") return section.make(profile, access, limb);
  const offer = JSON.stringify([profile, limb]);
  if (calibration?.offer !== offer) calibration = { offer, view: section.make(profile, access, limb) };
  return calibration.view;
}

function navigate() {
  const allowed = [...LISTED[access.role], ...UNLISTED[access.role]];
  const name = allowed.find((each) => location.hash === `#${each}`) ?? allowed[0];
  const section = SECTIONS.find((each) => each.name === name);
  document.body.dataset.section = name;
  for (const link of links) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  if (profile && section) {
    view = viewOf(section, profile);
    fill(find("main"), exercise.element, view.element);
  }
}

/** @param {WearerDetails} wearer */
function showWearer({ name, side }) {
  document.body.dataset.side = side;
  say(find("h1"), name || "ProstheticController");
  say(find("title"), name ? `${name} · ProstheticController` : "ProstheticController");
}

/** @type {(state: string, reason: string) => void} */
function showState(state, reason) {
  document.body.dataset.state = state;
  say(find("#state-name"), sentence(state));
  say(find("#state-reason"), sentence(reason));
  find("#arm").toggleAttribute("disabled", state !== "stopped");
}

/** @param {Frame} frame */
function show(frame) {
  const { status } = frame;
  showState(feltState(status), reasonFor(status));
  showWearer(status.wearer);
  showMisfit(status, profile);
  notices = status.sensor.simulated && !isUnderWay(status) ? [SIMULATED, ...status.notices] : status.notices;
  followNotices(notices);
  limb = status.limb_joints;
  followProfile([status.profile_id, connections]);
  followTuning(status.tuning_revision);

  // Whoever began it, a calibration or a test takes the whole screen.
  exercise.update(frame);
  if (view) {
    view.element.hidden = isUnderWay(status);
    view.update(frame);
  }
  keepFocus();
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

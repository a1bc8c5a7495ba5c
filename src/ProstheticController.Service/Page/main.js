// The frame of the page: the state, the stop button, and which section is in sight.

import { assessView } from "./assess/assess-section.js";
import { calibrateView } from "./calibrate/calibrate-section.js";
import { exerciseScreen } from "./exercise/exercise-screen.js";
import { isUnderWay } from "./exercise/own-exercise.js";
import { firstFittingView } from "./first-fitting/first-fitting-section.js";
import { ignoreDoubleTaps } from "./frame/double-tap.js";
import { focusKeeper } from "./frame/keyboard-focus.js";
import { watch } from "./frame/live-feed.js";
import { misfitBanner } from "./frame/misfit-banner.js";
import { feltState, reasonFor } from "./frame/state-line.js";
import { helpView } from "./help/help-section.js";
import { homeView } from "./home/home-section.js";
import { liveView } from "./live/live-section.js";
import { practiceView } from "./practice/practice-section.js";
import { profilesView } from "./profiles/profiles-section.js";
import { get } from "./shared/api.js";
import { fill, html, say, whenChanged } from "./shared/dom.js";
import { following } from "./shared/following.js";
import { JOINTS } from "./shared/limb.js";
import { orderLimb, stopLimb } from "./shared/limb-orders.js";
import { toast } from "./shared/toast.js";
import { sentence } from "./shared/words.js";
import { tuneView } from "./tune/tune-section.js";
import { usageView } from "./usage/usage-section.js";

/** @import { Limb } from "./shared/limb.js" */
/** @import { Access, WearerDetails } from "./shared/api-types.js" */
/** @import { Frame, Profile, Status, View } from "./shared/view.js" */

/** @type {Record<string, (profile: Profile, access: Access, limb: Limb) => View>} */
const SECTIONS = {
  home: homeView,
  help: helpView,
  practice: practiceView,
  fitting: firstFittingView,
  live: liveView,
  tune: tuneView,
  calibrate: calibrateView,
  profiles: profilesView,
  assess: assessView,
  usage: usageView,
};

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
find("#stop").addEventListener("click", stopLimb);
find("#arm").addEventListener("click", () => orderLimb("arm"));
addEventListener("keydown", (event) => event.key === "Escape" && !event.repeat && stopLimb());
ignoreDoubleTaps(find("#stop"));
document.documentElement.toggleAttribute("data-started", true);
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  toast(event.reason.message);
});
history.replaceState(null, "", `/${location.hash}`);

/** What the sections are made from, and the wearer and profile that it is of. @type {{ access: Access, profile: Profile, limb: Limb, of: string } | undefined} */
let setting;
/** @type {Frame} */
let latest;
/** @type {View | undefined} */
let exercise;
let keepFocus = () => {};
/** @type {View | undefined} */
let view;
/** @type {string[]} */
let notices = [];
/** Calibrate keeps its choices for as long as the same ones are on offer. @type {{ offer: string, view: View } | undefined} */
let calibration;

const showMisfit = misfitBanner(find("#fit"));
const followNotices = whenChanged(() =>
  fill(find("#notices"), ...notices.map((text) => html("li", {}, sentence(text)))),
);

/** A link that comes and goes changes none of these, so what is being typed stays. @param {Status} status */
const setUpIn = ({ run, wearer_id, profile_id }) => `${run} ${wearer_id} ${profile_id}`;

// What is offered also depends on what each label moves. For that the section in sight stays, and the next one follows.
const followSetting = following(async () => {
  const [of, limb] = [setUpIn(latest.status), latest.status.limb_joints];
  /** @type {[Access, Profile]} */
  const [access, profile] = await Promise.all([setting?.access ?? get("access"), get("profile")]);
  const isNew = of !== setting?.of;
  setting = { access, profile, limb, of };
  Object.assign(JOINTS, profile.all_joints);
  if (!exercise) {
    exercise = exerciseScreen(access);
    keepFocus = focusKeeper(find("main"), exercise.element);
    fill(find("nav"), ...LISTED[access.role].map((name) => html("a", { href: `#${name}` }, sentence(name))));
  }
  if (!location.hash && profile.needs_fitting && access.role === "prosthetist")
    history.replaceState(null, "", "#fitting");
  if (isNew) navigate();
});

function navigate() {
  if (!setting || !exercise) return;
  const { access, profile, limb } = setting;
  const allowed = [...LISTED[access.role], ...UNLISTED[access.role]];
  const name = allowed.find((each) => location.hash === `#${each}`) ?? allowed[0];
  const make = () => SECTIONS[name](profile, access, limb);
  const offer = JSON.stringify([latest.status.wearer_id, profile, limb]);
  if (name === "calibrate" && calibration?.offer !== offer) calibration = { offer, view: make() };
  view = name === "calibrate" && calibration ? calibration.view : make();
  document.body.dataset.section = name;
  for (const link of find("nav").querySelectorAll("a")) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  fill(find("main"), exercise.element, view.element);
  showSection(latest);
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
  find("#offline").hidden = state !== "offline";
}

/** @param {Frame} frame */
function show(frame) {
  const { status } = frame;
  latest = frame;
  showState(feltState(status), reasonFor(status));
  showWearer(status.wearer);
  showMisfit(status, setting?.profile);
  notices = status.sensor.simulated && !isUnderWay(status) ? [SIMULATED, ...status.notices] : status.notices;
  followNotices(notices);
  followSetting([setUpIn(status), status.tuning_revision]);
  showSection(frame);
}

/** @param {Frame} frame */
function showSection(frame) {
  if (!exercise || !view || !setting) return;
  const { status } = frame;

  // Whoever began it, a calibration or a test takes the whole screen.
  exercise.update(frame);

  // A section that was made for another wearer must show nothing while the new one is fetched.
  view.element.hidden = isUnderWay(status) || !setting.of.includes(status.wearer_id);
  if (setting.of === setUpIn(status)) view.update(frame);
  keepFocus();
}

addEventListener("hashchange", () => {
  navigate();
  scrollTo(0, 0);
});
watch(show, () => showState("offline", "this page has lost the controller, and cannot show or stop the limb"));

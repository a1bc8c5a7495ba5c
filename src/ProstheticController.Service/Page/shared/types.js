// The shapes of what the port sends. /api/openapi.json has them in full.

/** @typedef {{ intent: number, velocity: number, position: number }} Joint */
/** @typedef {{ number: number, failed: boolean, health: string }} Electrode */
/** @typedef {{ step: number, label: string, now: boolean, seconds: number, seconds_left: number, effort: number | null, once: boolean, position: string | null, changes_position: boolean, strength: "gentle" | "strong" | null }} Prompt */
/** @typedef {{ x: number, y: number, width: number, difficulty: number }} Target */
/** @typedef {{ label: string, score: number, confused_with: string | null, record_again: boolean, tips: { finding: string, advice: string }[] | null }} MotionReview */
/** @typedef {{ score: number, current_score: number | null, is_worse: boolean, motions: MotionReview[], lost_motions: string[] | null }} Review */
/** @typedef {{ positions: Record<string, number>, target: Record<string, number> | null, tolerance: number, dwelt: number | null, reached: number }} Posture */
/** @typedef {{ name: string, side: "left" | "right", counts_towards_thumb: boolean }} Wearer */
/**
 * @typedef {object} Exercise
 * @property {"calibration" | "rest" | "fitts" | "motion" | "tac" | "practice"} kind
 * @property {"running" | "fitting" | "review" | "done" | "aborted"} phase
 * @property {number} progress
 * @property {Prompt} prompt
 * @property {string[]} messages
 * @property {{ kind: string, is_check_in: boolean } | null} plan
 * @property {Review | null} review
 * @property {{ joints: string[], x: number, y: number, target: Target | null, dwelt: number | null } | null} fitts
 * @property {Posture | null} posture
 * @property {boolean} paused
 * @property {number | null} assessment
 * @property {Record<string, number> | null} thresholds
 * @property {Record<string, Record<string, number>> | null} way_thresholds
 */
/** @typedef {{ matter: string, adjustment: string, meanwhile: string, remedy: string }} Advice */
/** @typedef {{ verdict: "familiar" | "unfamiliar" | "misplaced", turn_electrodes: number, upside_down: boolean, speed: number, advice: Advice | null }} Fit */
/** @typedef {{ state: "on" | "off" | "paused", reason: string, in_use: boolean, contractions: Record<string, number> }} Learning */
/** @typedef {{ role: string, label: string, electrode: number, level: number, is_on: boolean, on: number, max: number, switch: number }} Site */
/** @typedef {{ at_s: number, outcome: string, counted: boolean, text: string }} Switch */
/** @typedef {{ joint: string, joints: string[], movement: string, sites: Site[], switches: Switch[] }} TwoSite */
/**
 * @typedef {object} Status
 * @property {string} state
 * @property {string} reason
 * @property {boolean} opening
 * @property {boolean} hand_open
 * @property {{ hazard: string, cause: string, ways_out: string[], can_open: boolean } | null} hold
 * @property {{ description: string, simulated: boolean, link: string, link_quality: string | null, channels: number, rate_hz: number, measured_rate_hz: number | null, lost_samples: number, battery_percent: number | null, connected: boolean, volts_per_unit: number | null }} sensor
 * @property {string} output
 * @property {string | null} profile_id
 * @property {string} profile
 * @property {number} tuning_revision
 * @property {string | null} label
 * @property {number | null} confidence
 * @property {string} motion
 * @property {string | null} event
 * @property {Record<string, Joint>} joints
 * @property {string[]} limb_joints
 * @property {string[]} lacked_joints
 * @property {string} grip
 * @property {boolean} hand_locked
 * @property {Electrode[]} electrodes
 * @property {string[]} notices
 * @property {Exercise | null} exercise
 * @property {Fit | null} fit
 * @property {Learning | null} learning
 * @property {TwoSite | null} two_site
 * @property {Wearer} wearer
 */
/** @typedef {{ status: Status, traces: number[][], levels: number[] }} Frame */
/** @typedef {{ decoder: string, usual_kind: string, patterns: Record<string, number[]>, deviations: number[], usual_motions: Record<string, string[]>, known_motions: string[], own_motions: string[], check_in_motions: string[], refused_tests: { fitts?: string, motion?: string, tac?: string }, steerable_joints: string[], needs_fitting: boolean }} Profile */
/** @typedef {{ role: "wearer" | "prosthetist", can_pair: boolean }} Access */
/** @typedef {{ type?: string | string[], title: string, description: string, minimum: number, maximum: number, "x-unit": string, "x-follows"?: string, enum?: string[], examples?: string[], properties: Record<string, Schema> }} Schema */
/** @typedef {{ completion_rate: number, throughput: number | null, overshoot: number, path_efficiency: number | null }} FittsFigures */
/** @typedef {{ completion_rate: number | null, selection_ms: number | null, completion_ms: number | null }} MotionFigures */
/** @typedef {{ joints: number, completion_rate: number, completion_s: number | null, path_efficiency: number | null }} TacFigures */
/** @typedef {TacFigures & { trials: { target: Record<string, number>, completion_s: number | null, path_efficiency: number }[] }} TacResult */
/** @typedef {{ number: number, at: string, profile: string, tuning_revision: number, simulated: boolean }} Occasion */
/** @typedef {Occasion & { fitts: (FittsFigures & { targets: number, joints: string[] }) | null, motion: MotionFigures | null, tac: (TacFigures & { postures: number }) | null }} Summary */
/** @typedef {FittsFigures & { joints: string[], trials: { target: Target, movement_s: number | null, trace: number[][] }[] }} FittsResult */
/** @typedef {Occasion & { by: string, wearer: string | null, tac: TacResult | null, fitts: FittsResult | null, motion: { overall: MotionFigures, motions: Record<string, MotionFigures> } | null }} Assessment */
/**
 * @typedef {object} UsageDay
 * @property {string} date
 * @property {boolean} simulated
 * @property {number} powered_s
 * @property {number} active_s
 * @property {number} held_s
 * @property {Record<string, number>} movements
 * @property {Record<string, number>} grips
 * @property {Record<string, number>} holds
 * @property {Record<string, number>} electrode_faults
 * @property {number} samples
 * @property {number} lost_samples
 * @property {number} calibrations
 * @property {number} check_ins
 * @property {number} openings
 * @property {number} practice_targets
 * @property {number} practice_reached
 * @property {number} practice_s
 */
/**
 * A part of the page. It is made anew for each profile, and is given each frame while it is in sight.
 * @typedef {{ element: HTMLElement, update: (frame: Frame) => void }} View
 */

export {};

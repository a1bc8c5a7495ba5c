// What a part of the page is, and what it is given.

/** @import * as Api from "./api-types.js" */

/**
 * The description lets some fields be null because an older controller lacks them. The page never meets one of those.
 * @template T
 * @template {keyof T} Fields
 * @typedef {Omit<T, Fields> & { [Field in Fields]: NonNullable<T[Field]> }} Having
 */

/** @typedef {Having<Api.Status, "limb_joints" | "lacked_joints" | "wearer" | "wearer_id">} Status */
/** @typedef {Having<Api.ProfileView, "refused_tests" | "steerable_joints">} Profile */
/** @typedef {Omit<Api.LiveFrame, "status"> & { status: Status }} Frame */

/**
 * A part of the page. It is made anew for each profile, and is given each frame while it is in sight.
 * @typedef {{ element: HTMLElement, update: (frame: Frame) => void }} View
 */

export {};

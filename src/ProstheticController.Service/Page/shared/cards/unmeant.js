// "I did not mean that": the limb learns to keep still for what has just moved it.

import { post, postOnProfile } from "../api.js";
import { button } from "../dom.js";
import { toast } from "../toast.js";

/** @import { SavedBox } from "../api-types.js" */

/** The new profile brings a new page, with a new button, while the first press may still be waiting for its answer. */
let isLearning = false;

async function disown() {
  if (isLearning) return;
  isLearning = true;
  try {
    /** @type {SavedBox} */
    const { name } = await (await post("black-box")).json();
    await postOnProfile(`black-box/${name}/idle`);
    toast("The limb has learnt to keep still for that. Profiles has the one from before.");
  } finally {
    isLearning = false;
  }
}

export const unmeantButton = () => button("I did not mean that", disown);

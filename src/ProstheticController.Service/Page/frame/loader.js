// The port puts this inside the page. If any other file fails to come, it loads the page again, and meanwhile Stop works.

const hasStarted = () => document.documentElement.hasAttribute("data-started");

// A second try fetches only what is missing, since the browser keeps the rest.
setTimeout(() => hasStarted() || location.reload(), 20000);
addEventListener(
  "error",
  ({ target }) => {
    const isNeeded = target instanceof Element && target.matches("script, link[rel=stylesheet]");
    if (isNeeded) setTimeout(() => location.reload(), 1000);
  },
  true,
);

addEventListener("click", async ({ target }) => {
  if (hasStarted() || !(target instanceof Element) || target.id !== "stop") return;
  const alert = /** @type {HTMLElement} */ (document.getElementById("toast"));
  alert.textContent = "Stop has not arrived. Press the stop button on the limb.";
  if ((await fetch("/api/stop", { method: "POST" })).ok) alert.textContent = "The limb was stopped.";
});

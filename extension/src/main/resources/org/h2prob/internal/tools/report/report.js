// Without this script the page shows every explanation, one below the other.
const tabs = [...document.querySelectorAll("nav button")];
const explanations = [...document.querySelectorAll(".explanation")];

function choose(chosen) {
  tabs.forEach((tab, i) => tab.setAttribute("aria-pressed", i === chosen));
  explanations.forEach((explanation, i) => explanation.classList.toggle("chosen", i === chosen));
}

tabs.forEach((tab, i) => tab.addEventListener("click", () => choose(i)));
// The query as a whole may be all but certain, or too wide to explain, where its answers are not.
const openings = [".telling", ":has(svg)", "*"].map(kind => explanations.findIndex(it => it.matches(kind)));
choose(openings.find(index => index >= 0));
document.body.classList.add("scripted");

// Pointing at a fact or a value lights it in every picture. Pointing at a bag lights its values.
document.addEventListener("mouseover", event => {
  const source = event.target.closest("[data-key]");
  const keys = source ? source.dataset.key.split(" ") : [];
  for (const mark of document.querySelectorAll(".chosen [data-key]")) {
    const otherBag = mark !== source && mark.matches(".bag") && source?.matches(".bag");
    mark.classList.toggle("lit", !otherBag && mark.dataset.key.split(" ").some(key => keys.includes(key)));
  }
});

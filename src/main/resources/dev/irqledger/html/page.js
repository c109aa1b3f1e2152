// Starts the page: draws its charts, and follows the choice of light or dark.

for (const place of document.querySelectorAll("[data-rates]")) {
  drawRates(place, JSON.parse(place.dataset.rates));
}
for (const place of document.querySelectorAll("[data-timeline]")) {
  drawTimeline(place, JSON.parse(place.dataset.timeline));
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const themeButton = document.getElementById("theme");

function isDark() {
  const chosen = document.documentElement.dataset.theme;
  return chosen ? chosen === "dark" : prefersDark.matches;
}

function followTheme() {
  themeButton.textContent = isDark() ? "Light" : "Dark";
  repaints.forEach((repaint) => repaint());
}

themeButton.addEventListener("click", () => {
  document.documentElement.dataset.theme = isDark() ? "light" : "dark";
  followTheme();
});
prefersDark.addEventListener("change", followTheme);
themeButton.hidden = false;
followTheme();

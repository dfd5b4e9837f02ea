import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { closureSource, Sandbox, smallCase, uncertified } from "../sandbox.ts";

const CASE = `</script><img src=x onerror="window.hit=1">&amp;`;
const CLOSURE = `=1+1,"<b onclick=x>bold</b>`;
const box = new Sandbox();
let [browser, page, complaints] = [];

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const found = process.env.CHROMIUM || candidates.find((path) => existsSync(path));
  if (!found) throw new Error("Install Chromium, or set CHROMIUM to a browser's path.");
  return found;
}

const settled = () => page.waitForSelector("body[data-ready=true]");

async function open(folder, options = {}) {
  page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on(
    "request",
    (request) => /^(data|blob):|index\.html$/.test(request.url()) || complaints.push(request.url()),
  );
  await page.goto(pathToFileURL(box.path(folder, "index.html")).href);
  await settled();
}

const figure = (title) => page.locator("figure", { has: page.locator("h3", { hasText: title }) }).first();
const ticks = async (title) =>
  (
    await figure(title).locator('[aria-label="x-axis tick label"]').first().locator("text").allTextContents()
  ).map(Number);

async function saved(title, button) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    figure(title).getByRole("button", { name: button }).click(),
  ]);
  return readFileSync(await download.path(), "utf8");
}

beforeAll(async () => {
  const write = (power) =>
    box.write("mine.ts", closureSource(`fluxFactor: (at) => at.bulbFluxFactor ** ${power}`, CLOSURE));
  const swept = smallCase({
    ...uncertified,
    id: "swept",
    closures: ["phase-mixing"],
    sweep: { "closures.phase-mixing.gamma": [0.3, 0.7] },
  });
  const single = smallCase({
    id: "single",
    self_interaction: false,
    energies: { min_MeV: 1, max_MeV: 1, points: 1 },
    closures: ["levermore"],
    radii: { start_km: 10, end_km: 16, samples: 11 },
  });
  box.suite(
    [
      smallCase({
        id: CASE,
        description: CASE,
        closures: ["two-moment", "mine.ts"],
        compare: { published: "near" },
      }),
      swept,
      single,
    ],
    { name: CASE },
  );
  write(1);
  // levermore applies in no case here, to which bless objects.
  const blessed = await box.run("bless", "suite.yaml", "--reason", CASE, "--force");
  expect(blessed.code, blessed.stdout).toBe(0);
  await box.run("check", "suite.yaml", "--out", "check");
  await box.run("verify", "mine.ts", "--suite", "suite.yaml", "--case", CASE, "--out", "verify");
  write(1.2);
  await box.start(["check", "suite.yaml", "--out", "check"], { BULBCHECK_COMMIT: "c0ffee1" }).done;
  browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-background-networking", "--disable-component-update"],
  });
});
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});
afterAll(() => browser?.close());

describe.each(["check", "verify"])("the report of %s", (folder) => {
  test("draws every view of every figure, and shows markup in names as text", async () => {
    await open(folder);
    await page.evaluate(() => {
      for (const details of document.querySelectorAll("details")) details.open = true;
    });
    await page.waitForFunction(() => !document.querySelector("figure:not([data-drawn])"));
    const blank = await page.evaluate(() =>
      [...document.querySelectorAll("figure")].flatMap((node) => {
        const menu = node.querySelector("select");
        return [...(menu?.options ?? [null])].flatMap((_, i) => {
          if (menu) Object.assign(menu, { selectedIndex: i }).dispatchEvent(new Event("change"));
          const drawn =
            node.querySelector('.panels [aria-label="line"] path[d^="M"], .panels image') &&
            !node.innerHTML.includes("NaN");
          return drawn ? [] : [`${node.querySelector("h3").textContent} ${i}`];
        });
      }),
    );
    expect(blank).toEqual([]);
    expect(await page.locator("figure").count()).toBeGreaterThan(8);
    expect(await page.locator("h1").textContent()).toBe(CASE);
    expect(await figure("Luminosity").locator("svg text").allTextContents()).toContain(CLOSURE);
    expect([await page.locator("img, b").count(), await page.evaluate(() => window.hit)]).toEqual([
      0,
      undefined,
    ]);
  });

  test("answers its three questions on the first screen, above the verdict table", async () => {
    await open(folder);
    expect(await page.locator(".card h2").allTextContents()).toEqual([
      "Which closure is best?",
      "Where does each fail?",
      "Can the reference be trusted?",
    ]);
    expect((await page.locator("table.verdicts").boundingBox()).y).toBeLessThan(600);
  });

  test("fits a narrow screen", async () => {
    await open(folder, { viewport: { width: 375, height: 700 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  });
});

test("the history marks the commit of a step, and the old curves are overlaid", async () => {
  await open("check");
  expect(await figure("history").locator("svg text").allTextContents()).toContain("c0ffee1");
  expect(await figure("before and now").locator("svg text").allTextContents()).toContain(
    "two-moment, before",
  );
});

test("hovering shows values, dragging zooms the case's figures, and the form zooms and resets", async () => {
  await open("verify");
  await figure("Luminosity").scrollIntoViewIfNeeded();
  const { x, y, width } = await figure("Luminosity").locator(".panels > svg").first().boundingBox();
  await page.mouse.move(x + 70, y + 100);
  expect(await page.locator(".tip").innerText()).toMatch(/two-moment\s+11(\.\d+)?\s+(1|0\.999)/);

  await page.mouse.move(x + width / 2, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 0.8 * width, y + 100);
  await page.mouse.up();
  await settled();
  for (const title of ["Luminosity", "Conversion maps"])
    expect(await ticks(title)).toSatisfy((radii) => radii[0] > 13 && radii.at(-1) < 15.2);
  await page.getByLabel("Radius from").fill("12");
  await page.getByLabel("Radius from").press("Tab");
  await settled();
  expect((await ticks("Luminosity"))[0]).toBe(12);
  await page.getByRole("button", { name: "Reset zoom" }).click();
  await settled();
  expect(await ticks("Luminosity")).toSatisfy((radii) => radii[0] === 11 && radii.at(-1) === 16);
});

test("a solver has one colour, and its toggle hides it everywhere", async () => {
  await open("verify");
  const lines = () => page.locator('figure [stroke="#0077BB" i]').count();
  expect(await lines()).toBeGreaterThan(10);
  await page.locator("nav").getByLabel("two-moment").uncheck();
  await settled();
  expect([await lines(), await page.locator("figure svg text", { hasText: "two-moment" }).count()]).toEqual([
    0, 0,
  ]);
});

test("a figure saves as SVG, and its data as CSV in which names stay text", async () => {
  await open("verify", { colorScheme: "dark" });
  const svg = await saved("Luminosity", "SVG");
  const parsed = await page.evaluate((text) => {
    const picture = new DOMParser().parseFromString(text, "image/svg+xml");
    return [
      picture.querySelectorAll("parsererror").length,
      picture.querySelectorAll('[aria-label="x-axis label"]').length,
      picture.documentElement.getAttribute("color"),
    ];
  }, svg);
  expect(parsed).toEqual([0, 4, "#000"]);
  const rows = parse(await saved("Luminosity", "CSV"), { bom: true, columns: true });
  expect(new Set(rows.map(({ series }) => series))).toEqual(
    new Set(["multi-angle", `'${CLOSURE}`, "one-moment", "two-moment"]),
  );
  const final = JSON.parse(box.read("verify/summary.json")).cases[0].metrics.find(
    ({ metric }) => metric === "final_lum_ratio_nu",
  ).value;
  expect(
    Number(rows.find((row) => row.series === "multi-angle" && row["Radius r (km)"] === "16").value),
  ).toBeCloseTo(final, 5);
});

test("it is dark on a dark screen, and light without controls in print", async () => {
  await open("verify", { colorScheme: "dark" });
  const ground = () =>
    page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)[0]));
  expect(await ground()).toBeLessThan(50);
  await page.emulateMedia({ media: "print" });
  expect([await ground(), await page.locator("nav").isVisible()]).toEqual([255, false]);
  expect((await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g).length).toBeGreaterThan(3);
});

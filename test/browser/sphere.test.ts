// The maps of a case on the sphere are read and saved as any other figure is.
import { parse } from "csv-parse/sync";
import { beforeAll, expect, test } from "vitest";
import { ninety } from "../report/sphere-cases.ts";
import { Sandbox } from "../sandbox.ts";
import { download, figure, open, page, saved } from "./browser.ts";

const SHORT = "Short waves in every direction";
const box = new Sandbox();

beforeAll(async () => {
  await box.json("run", box.suite([ninety]), "--out", "run");
  await box.json("run", box.suite([{ ...ninety, closures: ["kershaw"] }]), "--out", "other");
  await box.run("report", "run", "other", "--out", "both");
});

/** The tooltip's numbers under one of a panel's marks. */
async function readAtSpot(panel, index) {
  await panel.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await panel.locator('[aria-label="spots"] > g').nth(index).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  const texts = await page.locator(".tip:visible td").allTextContents();
  return texts.map((text) => Number(text.replaceAll("−", "-")));
}

test("each mark stands on the cell of its wave, on a logarithmic axis too", async () => {
  await open(box.path("run"), { colorScheme: "dark" });
  const [near, far] = ["Growth over a plane of k", SHORT].map((title) =>
    figure(title).locator(".panels > svg"),
  );
  expect((await readAtSpot(near.nth(1), 1)).slice(1)).toEqual([0, 50.1]);
  const [k, angle, rate] = await readAtSpot(far.first(), 0);
  expect([Math.abs(Math.log(k / 2.016)) < 0.12, angle, rate]).toEqual([true, 0, 45.9]);
});

test("the cells that are painted are those of the CSV", async () => {
  await open(box.path("run"));
  const rows = parse(await saved(SHORT, "CSV"), { bom: true, from: 2 }).filter(([, panel]) =>
    /^minerbo/.test(panel),
  );
  const painted = await figure(SHORT)
    .locator(".panels > svg image")
    .nth(1)
    .evaluate(async (node) => {
      const image = Object.assign(new Image(), { src: node.href.baseVal });
      await image.decode();
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d", {
        willReadFrequently: true,
      });
      context.drawImage(image, 0, 0);
      return Array.from({ length: image.width }, (_, i) =>
        Array.from({ length: image.height }, (_, j) => context.getImageData(i, j, 1, 1).data[3] === 255),
      );
    });
  expect(painted.flat()).toEqual(rows.map((row) => Number(row[4]) > 0));
});

test("a saved picture has the key, the marks and its plane", async () => {
  await open(box.path("run"));
  const svg = await saved("Growth over a plane of k", "SVG");
  for (const text of ["Growth rate (1/ns)", "no growth", 'aria-label="spots"', "k along (0, -0.71, 0.71)"])
    expect(svg).toContain(text);
  const { bytes } = await download(figure("Lepton number on the sphere"), "PNG");
  expect(bytes.readUInt32BE(16)).toBe(3000);
});

test("several runs' closures stand beside one reference", async () => {
  await open(box.path("both"));
  const rows = parse(await saved("Growth over a plane of k", "CSV"), { bom: true, columns: true });
  expect([...new Set(rows.map(({ panel }) => panel))]).toEqual([
    "multi-angle",
    "minerbo [run]",
    "kershaw [other]",
  ]);
});

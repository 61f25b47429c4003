// A TypeDoc plugin. It names each page of the manual by its heading, files a folder's pages under its README,
// and lists the rest in the order of the table that ends the project's README.
import { readFileSync } from "node:fs";
import { Converter } from "typedoc";

const SECTION = /^(docs\/rules|examples)\//;

export function load(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    // TypeDoc has named each by its path, without the extension.
    const pages = new Map(inReadingOrder(project.documents).map((page) => [page.name, page]));
    for (const [path, page] of pages) {
      const contents = pages.get(`${SECTION.exec(path)?.[1]}/README`);
      project.removeChild(page);
      page.parent = contents && contents !== page ? contents : project;
      page.parent.addChild(page);
      page.name = headingOf(page) ?? path;
    }
  });
}

function inReadingOrder(pages) {
  const readme = readFileSync("README.md", "utf8");
  const position = ({ name }) => (readme.includes(`(${name}.md)`) ? readme.lastIndexOf(`(${name}.md)`) : readme.length);
  return pages.toSorted((a, b) => position(a) - position(b));
}

function headingOf({ content }) {
  const text = content.map((part) => part.text).join("");
  return /^# (.+)/.exec(text)?.[1].replaceAll("`", "");
}

// A TypeDoc plugin. It names each page of the manual by its heading, and files a folder's pages under its README.
import { Converter } from "typedoc";

const SECTION = /^(docs\/rules|examples)\//;

export function load(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    // TypeDoc has named each by its path, without the extension.
    const pages = new Map(project.documents.map((page) => [page.name, page]));
    for (const [path, page] of pages) {
      const contents = pages.get(`${SECTION.exec(path)?.[1]}/README`);
      if (contents && contents !== page) {
        project.removeChild(page);
        contents.addChild(page);
        page.parent = contents;
      }
      page.name = headingOf(page) ?? path;
    }
  });
}

function headingOf({ content }) {
  const text = content.map((part) => part.text).join("");
  return /^# (.+)/.exec(text)?.[1].replaceAll("`", "");
}

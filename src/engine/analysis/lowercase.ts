/** Lucene lowers each character by itself. JavaScript would give İ a combining dot, and Σ a final form. */
export function lowercase(term: string): string {
  return term.replace(/[İΣ]/g, (capital) => (capital === "İ" ? "i" : "σ")).toLowerCase();
}

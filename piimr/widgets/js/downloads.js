// Hands a file to the browser.

const KEEP_FILE_MS = 60_000;

/**
 * Ask for a download. A frame may be forbidden to download, and the browser does not tell it so.
 * @param {string} name
 * @param {BlobPart[]} content
 */
export function download(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(content));
  link.download = name;
  link.hidden = true;
  // VS Code does the download itself, when the click reaches the page's body.
  document.body.append(link);
  link.click();
  link.remove();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_FILE_MS);
}

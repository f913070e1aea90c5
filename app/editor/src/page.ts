import module from "bound-modules/page_bg.wasm";
import start from "bound-page";

start({ module_or_path: new URL(module, import.meta.url) }).catch((error: unknown) => {
  const loading = document.getElementById("loading");
  if (loading) loading.textContent = `Rulesmith could not start (${error}). Reload the page to try again.`;
});

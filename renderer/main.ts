import { createPinia } from "pinia";
import { createApp } from "vue";
import "./ui/styles/index.css";
import App from "./shell/App.vue";
import { reportError } from "./ui/toasts";

const app = createApp(App).use(createPinia());
// A handler that lets a failed call escape gets its message shown: nothing fails in silence.
app.config.errorHandler = reportError;
window.addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  reportError(event.reason);
});
app.mount("#app");

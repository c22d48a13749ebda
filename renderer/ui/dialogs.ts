import { type Component, shallowReactive } from "vue";

interface OpenDialog {
  id: number;
  view: Component;
  props: object;
  close(result?: unknown): void;
}

export const openDialogs = shallowReactive<OpenDialog[]>([]);

let dialogCount = 0;

/** Shows a component that is framed by `UiDialog`, until it emits `close`, perhaps with a result. */
export function openDialog<Result = void>(
  view: Component,
  props: object,
): Promise<Result | undefined> {
  const opener = document.activeElement;
  return new Promise((resolve) => {
    const dialog: OpenDialog = {
      id: dialogCount++,
      view,
      props,
      close(result) {
        if (openDialogs.includes(dialog)) openDialogs.splice(openDialogs.indexOf(dialog), 1);
        requestAnimationFrame(() => {
          if (document.activeElement === document.body && opener instanceof HTMLElement)
            opener.focus();
        });
        resolve(result as Result | undefined);
      },
    };
    openDialogs.push(dialog);
  });
}

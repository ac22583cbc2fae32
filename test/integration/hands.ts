/** Ways to work a form's controls. Each takes Playwright locators. */

export function pointer(press = "click") {
  return {
    press: (control) => control[press](),
    pick: (radio) => radio[press](),
    type: (field, text) => field.fill(text),
    select: (list, index) => list.selectOption({ index }),
  };
}

/** Nothing but keys. A control that Tab does not reach is an error. */
export function keyboardOf({ keyboard }) {
  async function until(control, key, isThere) {
    for (let presses = 0; !(await control.evaluate(isThere)); presses++) {
      if (presses > 60) throw new Error(`${key} does not lead to ${control}.`);
      await keyboard.press(key);
    }
  }
  // Tab stops once in a group of radio buttons.
  const reach = (control) =>
    until(
      control,
      "Tab",
      (node) => node.matches(":focus") || (node.type === "radio" && node.name === document.activeElement.name),
    );
  return {
    async press(control) {
      await reach(control);
      await keyboard.press("Enter");
    },
    async pick(radio) {
      await reach(radio);
      await keyboard.press("Space");
      await until(radio, "ArrowDown", (node) => node.checked);
    },
    async type(field, text) {
      await reach(field);
      await keyboard.press("Control+a");
      await keyboard.type(text);
    },
    async select(list, index) {
      await reach(list);
      await keyboard.type(String(index));
    },
  };
}

// Edit mode's forms, of which one is on show at a time. Each is given the selected services.
(() => {
  "use strict";

  /** @typedef {{ services: EditedService[], timetable: Edited }} Props */

  const STEPS = [1, 5, 10, 15, 30, 60, 120, 300];
  const PULL_IN = "";

  /** @param {any[]} parts */
  const element = (...parts) => React.createElement(...parts);
  const apply = (/** @type {object} */ edit) => turnback.editRequests.apply(edit);
  const clock = (/** @type {number} */ seconds) => turnback.notation.clock.write(seconds);
  const duration = (/** @type {number} */ seconds) => `${seconds < 0 ? "−" : ""}${turnback.notation.duration.write(Math.abs(seconds))}`;
  const hint = (/** @type {string} */ text) => element("p", { className: "hint" }, text);

  /** @type {(text: string, props?: object) => unknown} */
  const button = (text, props) => element("button", { className: "edit-button", type: props ? "button" : "submit", ...props }, text);

  /** @type {(label: string, control: unknown, className?: string) => unknown} */
  const labelled = (label, control, className) => element("label", { className }, element("span", null, label), control);

  /**
   * A box to type in. It goes back to `value` when that changes, and leaves Ctrl+Z to the edits until it is typed in.
   * @param {{ value: string, name: string }} props
   */
  function Box({ value, ...props }) {
    const [typed, setTyped] = React.useState(null);
    const input = React.useRef(null);
    React.useEffect(() => setTyped(null), [value]);
    React.useEffect(() => {
      const { form } = input.current;
      const submitted = () => (input.current.dataset.untouched = "");
      form.addEventListener("submit", submitted);
      return () => form.removeEventListener("submit", submitted);
    }, []);
    return element("input", {
      ...props,
      ref: input,
      value: typed ?? value,
      autoComplete: "off",
      onChange: (/** @type {any} */ { target }) => (delete target.dataset.untouched, setTyped(target.value)),
      onFocus: (/** @type {any} */ { target }) => ((target.dataset.untouched = ""), target.select()),
      onKeyDown: (/** @type {KeyboardEvent} */ { key }) => key === "Escape" && setTyped(null),
    });
  }

  /** @type {(label: string, name: string, value: string, props?: object) => unknown} */
  const box = (label, name, value, props) => labelled(label, element(Box, { name, value, ...props }));

  /** @type {(label: string, name: string, value: string, options: string[][]) => unknown} */
  function choice(label, name, value, options) {
    const listed = options.map(([key, text = key]) => element("option", { key, value: key }, text));
    return labelled(label, element("select", { name, "aria-label": label, defaultValue: value, key: `${value} ${options}` }, listed), "wide");
  }

  /** @type {(submit: (values: Record<string, string>) => unknown, ...children: unknown[]) => unknown} */
  function form(submit, ...children) {
    /** @param {any} event */
    function onSubmit(event) {
      event.preventDefault();
      submit(Object.fromEntries([...event.target.elements].map(({ name, value }) => [name, value])));
    }
    return element("form", { onSubmit }, ...children);
  }

  /** @type {(notation: string, text: string, then: (seconds: number) => unknown) => void} */
  function withRead(notation, text, then) {
    const seconds = turnback.editActions.read(notation, text);
    if (seconds !== undefined) then(seconds);
  }

  /** @param {Props} props */
  function Move({ services }) {
    const { editActions: actions, editor, editMode } = turnback;
    const [[first], disabled] = [services.toSorted((one, other) => one.departure - other.departure), !services.length];
    const steps = STEPS.map((step) => element("option", { key: step, value: step }, duration(step)));
    const onChange = (/** @type {any} */ { target }) => editMode.chooseStep(Number(target.value));
    return [
      form(
        ({ time }) => withRead("clock", time, (seconds) => actions.shift(seconds - first.departure)),
        box(services.length > 1 ? "First leaves" : "Leaves at", "time", first ? clock(first.departure) : "", { disabled }),
        button("Set", { type: "submit", disabled }),
      ),
      form(
        ({ by }) => withRead("duration", by, actions.shift),
        box("Shift by", "by", "", { placeholder: "2:30 or -2:30", disabled }),
        button("Shift", { type: "submit", disabled }),
      ),
      element(
        "div",
        null,
        labelled("Snap to", element("select", { value: editor.step(), "aria-label": "Snap to", onChange }, steps)),
        element(
          "span",
          { className: "edit-pair" },
          button("−", { "aria-label": "A step earlier", title: "A step earlier (←)", disabled, onClick: () => actions.nudge(-1) }),
          button("+", { "aria-label": "A step later", title: "A step later (→)", disabled, onClick: () => actions.nudge(1) }),
        ),
      ),
    ];
  }

  /** @type {(timetable: Edited, origin: string, destination: string) => unknown[]} */
  function ends({ ends: stations }, origin, destination) {
    const options = stations.map((name) => [name]);
    return [choice("From", "origin", origin, options), choice("To", "destination", destination, options)];
  }

  /** @param {Props} props */
  function Ends({ services, timetable }) {
    if (services.length !== 1) return [hint("Select one service to turn it short or extend it.")];
    const [{ id, origin, destination }] = services;
    const submit = (/** @type {Record<string, string>} */ to) => apply({ do: "ends", service: id, origin: to.origin, destination: to.destination });
    return [form(submit, ...ends(timetable, origin, destination), element("span"), button("Change"))];
  }

  /** @param {{ service: EditedService }} props */
  function Link({ service }) {
    const [found, setFound] = React.useState(null);
    React.useEffect(() => {
      let wanted = true;
      turnback.editRequests.links(service.id).then((/** @type {unknown[]} */ choices) => wanted && setFound(choices));
      return () => void (wanted = false);
    }, [service]);
    /** @type {(choice: any[]) => string[]} */
    const option = ([id, departure, turnaround, allowed]) => [id, `${id}, ${clock(departure)}: turns in ${duration(turnaround)}${allowed ? "" : " (a conflict)"}`];
    const options = [...(found?.map(option) ?? (service.next ? [[service.next]] : [])), [PULL_IN, "Nothing: it pulls in"]];
    return form(
      ({ next }) => apply({ do: "link", arrival: service.id, departure: next === PULL_IN ? null : next }),
      choice("Forms", "next", service.next ?? PULL_IN, options),
      hint("Select two services to swap their trains."),
      button("Link"),
    );
  }

  /** @param {Props} props */
  function Train({ services }) {
    if (services.length === 1) return [element(Link, { key: services[0].id, service: services[0] })];
    if (services.length !== 2) return [hint("Select one service to choose what its train runs next, or two to swap the rest of their trains' days.")];
    const text = `Trains ${services[0].train} and ${services[1].train} swap the rest of their days, where they next stand at one terminal.`;
    return [form(() => turnback.editActions.onSelection({ do: "swap" }), hint(text), button("Swap"))];
  }

  /** @param {Props} props */
  function Copy({ services }) {
    if (!services.length) return [hint("Select the services to copy.")];
    /** @param {Record<string, string>} values */
    function submit({ every, count }) {
      const times = turnback.notation.cap.read(count.trim());
      if (!times) return turnback.editor.refuse("Type how many copies to make, such as 3.");
      withRead("duration", every, (seconds) => turnback.editActions.onSelection({ do: "copy", every: seconds, count: times }));
    }
    return [form(submit, box("Every", "every", "10:00"), element("span"), box("Copies", "count", "1"), button("Copy"))];
  }

  /** @param {Props} props */
  function Add({ services, timetable }) {
    const like = services.at(-1) ?? [...timetable.services.values()][0];
    /** @param {Record<string, string>} values */
    const submit = ({ origin, destination, time }) => withRead("clock", time, (departure) => apply({ do: "add", origin, destination, departure }));
    return [form(submit, ...ends(timetable, like.origin, like.destination), box("Leaves at", "time", "", { placeholder: "07:30" }), button("Add"))];
  }

  Object.assign((window.turnback ??= {}), { editForms: { forms: { Move, Ends, Train, Copy, Add }, form, box, button, choice } });
})();

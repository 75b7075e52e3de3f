// The marking page. Only `question`, `work` and `preview` are given HTML, which the server has made safe.
"use strict";

const $ = (id) => document.getElementById(id);
const BLANK_COMMENT = "No answer was found here.";
const UNSEEN = "Not saved, since the answer is not on the screen yet.";
const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const GROUPS = {
  answer: "Marked by hand",
  check: "Checks, to overrule",
  exercise: "Whole exercises, to overrule",
  adjustment: "The whole sheet",
  overall: "The whole sheet",
};

let book; // the class, as the server last gave it
let here; // the student and the item on the screen, with the entry as it was when they came up
let detourFrom; // where Escape leads back to
let waiting = new Map();
let unreachable = "";
let generation = 0; // of the entries, to know a reply that was asked for before the last save
const views = new Map();
const banks = new Map();

// The class

const pair = (student, row) => `${row}|${student}`;
const itemOf = (row) => book.items.find((item) => item.row === row);
const studentOf = (id) => book.students.find((student) => student.id === id);
const assessment = ({ mark = null, comment = "" }) => ({ mark, comment });
const same = (a, b) => a.mark === b.mark && a.comment === b.comment;

function rowOf(student, row) {
  const entry = waiting.size && waiting.get(pair(student.id, row));
  return entry ? { ...student.rows[row], ...entry.new, changed: false } : (student.rows[row] ?? {});
}

function isLeft(student, row) {
  const { due, mark = null, changed } = rowOf(student, row);
  return Boolean(due && (mark === null || changed));
}

// With names hidden, the roster's order would give them away.
function order() {
  const shuffled = (a, b) => (a.shuffle < b.shuffle ? -1 : 1);
  return $("hide").checked ? [...book.students].sort(shuffled) : book.students;
}

function nameOf(id, students = order()) {
  const place = students.findIndex((student) => student.id === id);
  if ($("hide").checked) return place < 0 ? "A student" : `Student ${place + 1}`;
  return students[place]?.label ?? id;
}

function withoutNames(text) {
  if (!$("hide").checked) return text;
  const students = order();
  const longestFirst = [...students].sort((a, b) => b.label.length - a.label.length);
  const pattern = longestFirst.map(({ label }) => label.replace(/[^\p{L}\p{N} ]/gu, ".")).join("|");
  return text.replace(new RegExp(`(?<=of )(${pattern})`, "gu"), (label) =>
    nameOf(students.find((student) => student.label === label)?.id, students),
  );
}

const leftIn = (row, students = order()) => students.filter((student) => isLeft(student, row));
const blanksIn = (row) =>
  leftIn(row).filter((one) => rowOf(one, row).blank && rowOf(one, row).mark == null);

// An answer may be in a comment or in a photograph, so those students are looked at one by one.
const sureBlanksIn = (row) =>
  blanksIn(row).filter((one) => rowOf(one, row).alone || one.id === here.student);

// The rest of this question, then the later questions, and last the earlier ones.
function nextLeft(from) {
  const students = order();
  const after = students.findIndex((student) => student.id === from?.student) + 1;
  const first = Math.max(book.items.indexOf(itemOf(from?.row)), 0);
  for (const [n, { row }] of [...book.items.slice(first), ...book.items.slice(0, first)].entries()) {
    const turn = n ? students : [...students.slice(after), ...students.slice(0, after)];
    const found = turn.find(
      (one) => isLeft(one, row) && !(one.id === from?.student && row === from.row),
    );
    if (found) return { student: found.id, row };
  }
}

// A comment keeps its letter for as long as the page is open.
function bank(row) {
  const uses = new Map();
  for (const student of book.students) {
    const { mark, comment } = assessment(rowOf(student, row));
    const texts = paragraphs(comment);
    for (const text of texts) {
      if (!uses.has(text)) uses.set(text, { count: 0, marks: new Set() });
      uses.get(text).count++;
      if (texts.length === 1) uses.get(text).marks.add(mark);
    }
  }
  const commonestFirst = [...uses.keys()].sort((a, b) => uses.get(b).count - uses.get(a).count);
  banks.set(row, new Set([...(banks.get(row) ?? []), ...commonestFirst]));
  return [...banks.get(row)].map((text) => {
    const marks = [...(uses.get(text)?.marks ?? [])];
    return { text, mark: marks.length === 1 ? marks[0] : null };
  });
}

const paragraphs = (comment) => comment.split(/\n\s*\n/).map((text) => text.trim()).filter(Boolean);

// Drawing

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function button(text, onclick, key = "") {
  return element("button", { type: "button", onclick }, text, ...(key ? [" ", kbd(key)] : []));
}

const kbd = (key) => element("kbd", {}, key);

// Rebuilding a part that has not changed would take the keyboard's focus away from it.
function fill(id, children) {
  const html = children.map((child) => child.outerHTML).join("");
  if ($(id).drawn !== html) Object.assign($(id), { drawn: html }).replaceChildren(...children);
}

function draw() {
  waiting = new Map(outbox.waiting().map((entry) => [pair(entry.student, entry.row), entry]));
  if (!book) return;
  document.title = `Marking: ${book.title}`;
  drawAlerts();
  if (!here) return;
  const [student, item, students] = [studentOf(here.student), itemOf(here.row), order()];
  if (!(student && item)) return start();
  document.body.classList.toggle("anonymous", $("hide").checked);
  drawLists(item, students);
  drawForm(student, item, students);
}

function drawLists(item, students) {
  const left = new Map(book.items.map(({ row }) => [row, leftIn(row, students).length]));
  const option = (value, text) => element("option", { value }, text);
  const groups = [...new Set(Object.values(GROUPS))].map((label) => {
    const items = book.items.filter(({ kind }) => GROUPS[kind] === label);
    const text = ({ row, kind }) => (kind === "answer" ? `${row} · ${left.get(row)} left` : row);
    return element("optgroup", { label }, ...items.map((one) => option(one.row, text(one))));
  });
  fill("item", groups.filter((group) => group.children.length));
  const options = $("student").options;
  options.length = students.length;
  students.forEach((student, n) => {
    const { mark, automatic } = rowOf(student, item.row);
    const state = isLeft(student, item.row) ? "left" : (mark ?? automatic ?? student.fault);
    const name = $("hide").checked ? `Student ${n + 1}` : student.label;
    const text = state === "" ? name : `${name} · ${state}`;
    // One by one, since laying out 300 new options would delay the next answer.
    if (options[n].value !== student.id) options[n].value = student.id;
    if (options[n].textContent !== text) options[n].textContent = text;
  });
  [$("item").value, $("student").value] = [here.row, here.student];
  const all = [...left.values()].reduce((sum, count) => sum + count);
  $("left").textContent = all
    ? `Left: ${left.get(item.row)} in this question, ${all} in all`
    : "Every answer is marked.";
  if (book.strays) $("left").append(` · Files of no known student: ${book.strays} (see summary.txt)`);
}

function drawForm(student, item, students) {
  const row = rowOf(student, item.row);
  $("who").textContent = nameOf(student.id, students);
  $("state").textContent = [
    `${item.row}. Their total is ${student.total} of ${book.items.at(-1).most}.`,
    row.automatic !== undefined && `The grader gave ${row.automatic}; a mark here replaces that.`,
    item.kind === "exercise" && "A mark here replaces those of all its parts.",
    item.kind === "adjustment" && "It is added to the total: -2 is a penalty, and +2 a bonus.",
    row.overruled && "The exercise has a mark as a whole, so this one does not count.",
    row.changed && "The answer has changed since it was marked. Enter confirms the mark.",
  ].filter(Boolean).join(" ");
  $("mark-line").hidden = item.kind === "overall";
  $("mark-label").textContent = item.kind === "adjustment" ? "Add" : "Mark";
  $("most").textContent = item.kind === "adjustment" ? "points" : `of ${item.most}`;
  $("comment-label").textContent = needsReason(item) ? "Reason, for the student" : "Comment";
  $("back").hidden = !detourFrom;
  const blanks = sureBlanksIn(item.row).length;
  const others = blanksIn(item.row).length - blanks;
  $("unsure").textContent = others
    ? `Blank, but with other words or files to look at first: ${others}`
    : "";
  $("zero").hidden = !blanks;
  $("zero").replaceChildren(`Zero for the ${blanks} blank `, kbd("⇧Z"));

  const chosen = paragraphs($("comment").value);
  fill("bank", bank(item.row).map(({ text, mark }, n) => {
    const short = text.length > 140 ? `${text.slice(0, 140)}…` : text;
    const made = button(` ${short}${mark === null ? "" : ` (${mark})`}`, () => reuse(n));
    made.prepend(LETTERS[n] ? kbd(LETTERS[n]) : "");
    made.setAttribute("aria-pressed", chosen.includes(text));
    return element("li", {}, made);
  }));
  const checks = checksBeside(item).map((check, n) => {
    const { mark, automatic } = rowOf(student, check.row);
    const name = check.row.split(", ")[1] ?? "the check";
    const text = `Overrule ${name} (${mark ?? automatic} of ${check.most})`;
    return button(text, () => detour(check.row), n ? "" : "⇧O");
  });
  fill("detours", [...checks, button("Late penalty", () => detour("Adjustment"), "⇧L")]);
}

const needsReason = (item) => !["answer", "overall"].includes(item.kind);

// The exercise's other checks, starting with the one after this item.
function checksBeside(item) {
  const place = book.items.indexOf(item);
  const others = [...book.items.slice(place + 1), ...book.items.slice(0, place)];
  return others.filter(({ kind, exercise }) => kind === "check" && exercise === item.exercise);
}

function drawAlerts() {
  const alert = (...children) => element("div", {}, ...children);
  const said = ({ mark, comment }) => `${mark ?? "no mark"}${comment && `, “${comment}”`}`;
  const where = ({ student, row }) => `${nameOf(student)}, ${row}`;
  const alerts = [];
  const failure = waiting.size ? outbox.failure : "";
  if (failure) {
    const kept = store.spare.size ? "in this tab, so leave it open" : "in this browser";
    alerts.push(alert(`Not saved: ${failure} Your entries are kept ${kept}, and will be sent again.`));
  } else if (unreachable || book.problem) {
    alerts.push(alert(unreachable || `The gradebook and the pages are waiting. ${book.problem}`));
  }
  const returned = outbox.returned();
  for (const [key, entry] of returned) {
    const settle = (how) => () => (store.remove(key), how(), settled(entry));
    const mine = () => outbox.add([{ ...entry, was: entry.stands, stands: undefined }]);
    alerts.push(entry.stands
      ? alert(
          `Conflict at ${where(entry)}. You entered ${said(entry.new)}. ` +
            `Meanwhile it was changed elsewhere to ${said(entry.stands)}.`,
          button("Use mine", settle(mine)),
          button("Keep the other", settle(() => {})),
        )
      : alert(
          `Not saved: ${where(entry)}, ${said(entry.new)}. ${entry.reason}`,
          button("Discard it", settle(() => {})),
        ));
  }
  for (const [student, row, lost] of book.clashes.filter(([id]) => studentOf(id))) {
    const was = assessment(rowOf(studentOf(student), row));
    const earlier = { ...was, ...lost };
    if ("mark" in lost) earlier.mark = lost.mark ? Number(lost.mark) : null;
    const settle = (how) => async () => {
      how();
      await request("dismiss", { student, row }, "").catch(() => {});
      await refresh();
      settled({ student, row });
    };
    alerts.push(alert(
      `Conflict at ${where({ student, row })}. An older copy of marks.csv was saved with ` +
        `${said(was)}, over ${said(earlier)}.`,
      button("Put it back", settle(() => outbox.add([{ student, row, new: earlier, was, answer: "" }]))),
      button("Keep the file's", settle(() => {})),
    ));
  }
  if (book.notes.length) {
    const read = () => request("dismiss", {}, "").then(refresh, () => {}).then(focus);
    alerts.push(alert(withoutNames(book.notes.join("\n")), button("Dismiss", read)));
  }
  fill("alerts", alerts);
  const unsaved = (failure ? waiting.size : 0) + returned.length;
  $("saved").textContent = unsaved ? `Not saved: ${unsaved}` : waiting.size ? "Saving…" : "All saved";
  $("saved").className = unsaved ? "unsaved" : "";
}

function settled({ student, row }) {
  draw();
  if (here.student === student && here.row === row && !isEdited()) go(here);
  focus();
}

// Moving

function view({ student, row }) {
  const key = `${pair(student, row)} ${book.edition}`;
  if (!views.has(key)) {
    const asked = request("answer", { student, row });
    views.set(key, asked);
    asked.catch(() => views.delete(key));
    if (views.size > 8) views.delete(views.keys().next().value);
  }
  return views.get(key);
}

async function go({ student, row }) {
  const isNewQuestion = row !== here?.row;
  const was = assessment(rowOf(studentOf(student), row));
  const draft = store.get(`draft ${pair(student, row)}`);
  const now = (here = { student, row, was: draft?.was ?? was, answer: null, edition: book.edition });
  $("mark").value = draft?.mark ?? was.mark ?? (row === "Adjustment" ? "-" : "");
  $("comment").value = draft?.comment ?? was.comment;
  $("error").textContent = draft ? "You typed this earlier. Enter saves it." : "";
  $("work").replaceChildren();
  history.replaceState({ student, row }, "");
  draw();
  focus();
  preview();
  try {
    const shown = await view(here);
    if (here !== now) return;
    if ($("question").drawn !== shown.question) {
      const isOpen = !isNewQuestion && $("question").querySelector("details")?.open;
      Object.assign($("question"), { innerHTML: shown.question, drawn: shown.question });
      if (isOpen) $("question").querySelector("details").open = true;
    }
    if (isNewQuestion) $("question").scrollTop = 0;
    Object.assign($("work"), { innerHTML: shown.work, scrollTop: 0 });
    here.answer = shown.answer;
    if ($("error").textContent === UNSEEN) $("error").textContent = "Enter now saves it.";
    const next = nextLeft(here);
    if (next) view(next);
  } catch (error) {
    if (here === now) $("work").textContent = `This answer cannot be shown. ${error.message}`;
  }
}

function focus() {
  const field = $("mark-line").hidden ? $("comment") : $("mark");
  field.focus({ preventScroll: true });
  if ($("mark").value !== "-") $("mark").select();
}

function start() {
  const last = history.state;
  const first = { student: order()[0].id, row: (book.items.find(({ kind }) => kind === "answer") ?? book.items[0]).row };
  here = undefined;
  go(last && studentOf(last.student) && itemOf(last.row) ? last : (nextLeft() ?? first));
}

function leaveFor(place) {
  if (!save()) return draw();
  detourFrom = undefined;
  go({ ...here, ...place });
}

function step(by) {
  const students = order();
  const place = students.findIndex(({ id }) => id === here.student) + by;
  leaveFor({ student: students.at(place % students.length).id });
}

function turn(by) {
  const rows = [...$("item").options].map((option) => option.value);
  openQuestion(rows.at((rows.indexOf(here.row) + by) % rows.length));
}

function openQuestion(row) {
  leaveFor({ row, student: leftIn(row)[0]?.id ?? here.student });
}

function detour(row) {
  if (!row || !save()) return;
  detourFrom ??= here;
  go({ student: here.student, row });
}

function back() {
  store.remove(`draft ${pair(here.student, here.row)}`);
  const place = detourFrom ?? here;
  detourFrom = undefined;
  go(place);
}

// Entering

// A penalty's box starts with a minus sign, which the marker may type again or follow with a plus.
const markText = () =>
  $("mark").value.trim().replace(",", ".").replace(/[−–]/g, "-").replace(/^-(?=[-+]|$)/, "");

const isEdited = () =>
  markText() !== String(here.was.mark ?? "") ||
  $("comment").value.trim() !== here.was.comment;

function typed() {
  const item = itemOf(here.row);
  const text = markText();
  const mark = text ? Number(text) : null;
  const texts = paragraphs($("comment").value);
  const isOutdated = mark > 0 && texts.includes(BLANK_COMMENT);
  const others = texts.filter((text) => text !== BLANK_COMMENT);
  const comment = isOutdated ? others.join("\n\n") : $("comment").value.trim();
  const least = item.kind === "adjustment" ? -item.most : 0;
  if (text && !(/^[-+]?(\d+\.?\d*|\.\d+)$/.test(text) && least <= mark && mark <= item.most)) {
    $("mark").focus();
    $("mark").select();
    throw new Error(`Give a number from ${least} to ${item.most}.`);
  }
  if (mark !== null && mark !== here.was.mark && !comment && needsReason(item)) {
    $("comment").focus();
    throw new Error("Give the reason: the student will read it.");
  }
  return { mark: mark && Number(mark.toFixed(4)), comment };
}

// Return whether the marker may go on. With `confirms`, an old mark is taken for a changed answer.
function save(confirms = false) {
  const { student, row, was, answer } = here;
  if (isEdited() || (confirms && rowOf(studentOf(student), row).changed)) {
    try {
      if (answer === null) {
        $("mark").select();
        throw new Error(UNSEEN);
      }
      const entry = { student, row, new: typed(), was, answer };
      here.was = entry.new;
      outbox.add([entry]);
    } catch (error) {
      $("error").textContent = error.message;
      return false;
    }
  }
  store.remove(`draft ${pair(student, row)}`);
  return true;
}

function saveAndGoOn() {
  if (!save(true)) return;
  if (detourFrom) return back();
  if (itemOf(here.row).kind !== "answer") return step(1);
  go(nextLeft(here) ?? here);
}

function zeroTheBlanks() {
  if (!save()) return;
  const { row } = here;
  const entries = sureBlanksIn(row).map((student) => {
    const was = assessment(rowOf(student, row));
    const zero = { mark: 0, comment: was.comment || BLANK_COMMENT };
    return { student: student.id, row, new: zero, was, answer: rowOf(student, row).blank };
  });
  if (!entries.length) return;
  outbox.add(entries);
  go(isLeft(studentOf(here.student), row) ? here : (nextLeft(here) ?? here));
}

function reuse(n) {
  const comment = bank(here.row)[n];
  if (!comment) return;
  const texts = paragraphs($("comment").value);
  const others = texts.filter((text) => text !== comment.text);
  const isAdded = others.length === texts.length;
  $("comment").value = (isAdded ? [...texts, comment.text] : others).join("\n\n");
  if (isAdded && !markText()) $("mark").value = comment.mark ?? $("mark").value;
  else if (!isAdded && !others.length && $("mark").value === String(comment.mark)) $("mark").value = "";
  edited();
  focus();
}

function edited() {
  const key = `draft ${pair(here.student, here.row)}`;
  const draft = { mark: $("mark").value, comment: $("comment").value, was: here.was };
  isEdited() ? store.set(key, draft) : store.remove(key);
  $("error").textContent = "";
  drawForm(studentOf(here.student), itemOf(here.row), order());
  preview();
}

// Only a comment with Markdown or a formula in it will look other than it was typed.
async function preview() {
  const text = $("comment").value;
  $("preview").hidden = true;
  if (!/[$*_`|\\<#]/.test(text)) return;
  const shown = await request("preview", {}, text).catch(() => {});
  if (shown && text === $("comment").value) {
    Object.assign($("preview"), { innerHTML: shown.html, hidden: false });
  }
}

function hideNames() {
  store.set("hide", $("hide").checked);
  draw();
  focus();
}

function onKey(event) {
  const inComment = event.target === $("comment");
  const inControl = event.target.matches("button, select, summary, a, [type=checkbox]");
  if (!here || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const scroll = (by) => {
    const panel = $(event.shiftKey ? "question" : "work");
    panel.scrollBy(0, 0.85 * by * panel.clientHeight);
  };
  const letter = event.key.toLowerCase();
  let action = { Escape: inComment && !detourFrom ? focus : detourFrom && back }[event.key];
  action ||= { PageDown: () => scroll(1), PageUp: () => scroll(-1) }[event.key];
  if (event.key === "Enter" && !inControl && !(inComment && event.shiftKey)) {
    action = event.repeat ? () => {} : saveAndGoOn;
  } else if (!inComment && !event.target.matches("select")) {
    action ||= { ArrowDown: () => step(1), ArrowUp: () => step(-1) }[event.key];
    if (letter.length === 1 && LETTERS.includes(letter)) {
      const commands = {
        n: () => turn(1),
        p: () => turn(-1),
        z: zeroTheBlanks,
        o: () => detour(checksBeside(itemOf(here.row))[0]?.row),
        l: () => detour("Adjustment"),
        h: () => $("hide").click(),
      };
      action = event.shiftKey ? commands[letter] : () => reuse(LETTERS.indexOf(letter));
    } else if (/^[\d.,-]$/.test(letter) && event.target !== $("mark")) focus();
  }
  if (action) {
    event.preventDefault();
    action();
  }
}

// Keeping up with the server

async function refresh() {
  const asked = generation;
  try {
    const fresh = await request("class", { revision: book?.revision ?? "" });
    if (fresh.items && asked === generation && !(fresh.revision < book?.revision)) book = fresh;
    unreachable = "";
  } catch (error) {
    unreachable = error.message;
    if (!book) $("alerts").textContent = unreachable;
  }
  draw();
  if (!book) return;
  if (!here) return start();
  const now = assessment(rowOf(studentOf(here.student), here.row));
  const isStale = here.edition !== book.edition || (!same(now, here.was) && !isEdited());
  if (isStale || (!unreachable && here.answer === null && $("work").textContent)) go(here);
}

outbox.changed = draw;
outbox.saved = (entries) => {
  generation++;
  for (const { student, row, new: saved } of entries) {
    Object.assign(studentOf(student)?.rows[row] ?? {}, saved, { changed: false });
  }
};

$("hide").checked = Boolean(store.get("hide"));
$("hide").onchange = hideNames;
$("item").onchange = () => openQuestion($("item").value);
$("student").onchange = () => leaveFor({ student: $("student").value });
$("mark").oninput = $("comment").oninput = edited;
$("form").onsubmit = (event) => (event.preventDefault(), saveAndGoOn());
$("back").onclick = back;
$("zero").onclick = zeroTheBlanks;
addEventListener("keydown", onKey);

(async () => {
  for (;;) {
    await refresh();
    if (book && waiting.size) await outbox.send().then(refresh);
    await new Promise((resolve) => setTimeout(resolve, 1500));
  }
})();

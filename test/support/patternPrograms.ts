/** The same problems for Reckon and for CLIPS. Each side prints its answer. */
import { Random } from "../../core/base/random";

export interface Problem {
  reckon: string;
  clips: string;
}

export interface Guest {
  name: string;
  sex: string;
  hobbies: number[];
}

/** Each has two or three of three hobbies, so any two have one in common. */
export function inviteGuests(count: number): Guest[] {
  const random = new Random(count);
  const sexes = random.shuffle(Array.from({ length: count }, (_, at) => (at % 2 ? "m" : "f")));
  return sexes.map((sex, at) => ({
    name: `n${at + 1}`,
    sex,
    hobbies: random.shuffle([1, 2, 3]).slice(0, 2 + random.below(2)),
  }));
}

/** Whether lines of `seat name` seat everybody, each beside the other sex and a shared hobby. */
export function isValidSeating(guests: Guest[], lines: string[]) {
  const names = new Map(lines.map((line) => line.split(" ") as [string, string]));
  const row = guests.map((_, at) => guests.find(({ name }) => name === names.get(`${at + 1}`)));
  const getOn = (a?: Guest, b?: Guest) =>
    a && b && a.sex !== b.sex && a.hobbies.some((hobby) => b.hobbies.includes(hobby));
  const isEverybody = lines.length === guests.length && new Set(row).size === guests.length;
  return isEverybody && row.slice(1).every((guest, at) => getOn(row[at], guest));
}

/** Miss Manners: a depth-first search for a seating. */
export function manners(guests: Guest[]): Problem {
  const facts = guests.flatMap((guest) => guest.hobbies.map((hobby) => ({ ...guest, hobby })));
  const reckon = `ruleset Manners {
    class Guest { String name; String sex; Integer hobby; }
    class LastSeat { Integer seat; }
    class Seating { Integer id; Integer parent; Integer seat; String name; Boolean done; }
    class Context { String state; }
    class Path { Integer id; String name; Integer seat; }
    class Chosen { Integer id; String name; Integer hobby; }
    class Count { Integer value; }
    void init() {
      ${facts.map((f) => `: wm.assert(new Guest("${f.name}", "${f.sex}", ${f.hobby}));`).join("\n")}
      : wm.assert(new LastSeat(${guests.length}));
      : wm.assert(new Count(1));
      : wm.assert(new Context("start"));
    }
    void process() using PatternMatch {
      First: when (Context x (x.state == "start") & Guest g () & Count c ()) do {
        wm.assert(new Seating(c.value, 0, 1, g.name, true));
        wm.assert(new Path(c.value, g.name, 1));
        c.value = c.value + 1;
        x.state = "assign";
      }
      Find: when (Context x (x.state == "assign") & Seating s (s.done)
          & Guest left (left.name == s.name)
          & Guest g (g.sex != left.sex and g.hobby == left.hobby) & Count c ()
          & Path p ! (p.id == s.id and p.name == g.name)
          & Chosen k ! (k.id == s.id and k.name == g.name and k.hobby == left.hobby)) do {
        wm.assert(new Seating(c.value, s.id, s.seat + 1, g.name, false));
        wm.assert(new Path(c.value, g.name, s.seat + 1));
        wm.assert(new Chosen(s.id, g.name, left.hobby));
        c.value = c.value + 1;
        x.state = "copy";
      }
      Copy [2]: when (Context x (x.state == "copy") & Seating s (not s.done)
          & Path p (p.id == s.parent) & Path q ! (q.id == s.id and q.name == p.name)) do {
        wm.assert(new Path(s.id, p.name, p.seat));
      }
      Copied: when (Context x (x.state == "copy") & Seating s (not s.done)) do {
        s.done = true;
        x.state = "check";
      }
      Finished [2]: when (Context x (x.state == "check") & LastSeat l ()
          & Seating s (s.seat == l.seat)) do { x.state = "print"; }
      GoOn: when (Context x (x.state == "check")) do { x.state = "assign"; }
      Print [2]: when (Context x (x.state == "print") & Seating s () & LastSeat l (l.seat == s.seat)
          & Path p (p.id == s.id)) do { wm.retract(p); println(p.seat + " " + p.name); }
      Stop: when (Context x (x.state == "print")) do { halt(); }
    }
  }`;
  const clips = `
    (deftemplate guest (slot name) (slot sex) (slot hobby))
    (deftemplate last-seat (slot seat))
    (deftemplate seating (slot id) (slot parent) (slot seat) (slot name) (slot done))
    (deftemplate context (slot state))
    (deftemplate path (slot id) (slot name) (slot seat))
    (deftemplate chosen (slot id) (slot name) (slot hobby))
    (deftemplate count (slot value))
    (deffacts start
      ${facts.map((f) => `(guest (name ${f.name}) (sex ${f.sex}) (hobby ${f.hobby}))`).join("\n")}
      (last-seat (seat ${guests.length})) (count (value 1)) (context (state start)))
    (defrule first ?x <- (context (state start)) (guest (name ?n)) ?k <- (count (value ?c)) =>
      (assert (seating (id ?c) (parent 0) (seat 1) (name ?n) (done yes)))
      (assert (path (id ?c) (name ?n) (seat 1)))
      (modify ?k (value (+ ?c 1))) (modify ?x (state assign)))
    (defrule find ?x <- (context (state assign)) (seating (id ?id) (seat ?s) (name ?l) (done yes))
      (guest (name ?l) (sex ?sex) (hobby ?h)) (guest (name ?n) (sex ~?sex) (hobby ?h))
      ?k <- (count (value ?c))
      (not (path (id ?id) (name ?n))) (not (chosen (id ?id) (name ?n) (hobby ?h))) =>
      (assert (seating (id ?c) (parent ?id) (seat (+ ?s 1)) (name ?n) (done no)))
      (assert (path (id ?c) (name ?n) (seat (+ ?s 1))))
      (assert (chosen (id ?id) (name ?n) (hobby ?h)))
      (modify ?k (value (+ ?c 1))) (modify ?x (state copy)))
    (defrule copy (declare (salience 1)) (context (state copy))
      (seating (id ?id) (parent ?p) (done no)) (path (id ?p) (name ?n) (seat ?s))
      (not (path (id ?id) (name ?n))) => (assert (path (id ?id) (name ?n) (seat ?s))))
    (defrule copied ?x <- (context (state copy)) ?s <- (seating (done no)) =>
      (modify ?s (done yes)) (modify ?x (state check)))
    (defrule finished (declare (salience 1)) ?x <- (context (state check))
      (last-seat (seat ?s)) (seating (seat ?s)) => (modify ?x (state print)))
    (defrule go-on ?x <- (context (state check)) => (modify ?x (state assign)))
    (defrule print (declare (salience 1)) (context (state print)) (seating (id ?id) (seat ?last))
      (last-seat (seat ?last)) ?p <- (path (id ?id) (name ?n) (seat ?s)) =>
      (retract ?p) (printout t ?s " " ?n crlf))
    (defrule stop (context (state print)) => (halt))
    (reset)
    (watch statistics)
    (run)`;
  return { reckon, clips };
}

/** Every path of a graph in which each node leads to the next and to one further on. */
export function closure(nodes: number): Problem {
  const reckon = `ruleset Closure {
    class Edge { Integer from; Integer to; }
    class Path { Integer from; Integer to; }
    variables { Integer paths = 0; Integer check = 0; }
    void init() {
      : for (Integer i = 1; i < ${nodes}; i++) {
        wm.assert(new Edge(i, i + 1));
        Integer far = i + 2 + i * 7 % 13;
        if (far <= ${nodes}) wm.assert(new Edge(i, far));
      }
    }
    void process() using PatternMatch {
      Base: when (Edge e () & Path known ! (known.from == e.from and known.to == e.to)) do {
        wm.assert(new Path(e.from, e.to));
        paths++; check += e.from * e.to;
      }
      Step: when (Path p () & Edge e (e.from == p.to)
          & Path known ! (known.from == p.from and known.to == e.to)) do {
        wm.assert(new Path(p.from, e.to));
        paths++; check += p.from * e.to;
      }
    }
    void postProcess() { : println(paths + " " + check); }
  }`;
  const clips = `
    (deftemplate edge (slot from) (slot to))
    (deftemplate path (slot from) (slot to))
    (defglobal ?*paths* = 0 ?*check* = 0)
    (deffunction found (?a ?b) (assert (path (from ?a) (to ?b)))
      (bind ?*paths* (+ ?*paths* 1)) (bind ?*check* (+ ?*check* (* ?a ?b))))
    (defrule base (edge (from ?a) (to ?b)) (not (path (from ?a) (to ?b))) => (found ?a ?b))
    (defrule step (path (from ?a) (to ?b)) (edge (from ?b) (to ?c))
      (not (path (from ?a) (to ?c))) => (found ?a ?c))
    (deffunction start () (loop-for-count (?i 1 ${nodes - 1})
      (assert (edge (from ?i) (to (+ ?i 1))))
      (bind ?far (+ ?i 2 (mod (* ?i 7) 13)))
      (if (<= ?far ${nodes}) then (assert (edge (from ?i) (to ?far))))))
    (reset)
    (progn (start) (run) (printout t ?*paths* " " ?*check* crlf))`;
  return { reckon, clips };
}

/** Orders with their customers and products, unless the customer is banned. */
export function join(facts: number): Problem {
  const [orders, customers, products, bans] = [0.6, 0.2, 0.18, 0.02].map((share) => share * facts);
  const reckon = `ruleset Join {
    class Customer { Integer id; Integer discount; }
    class Product { Integer id; Integer price; }
    class Order { Integer id; Integer customer; Integer product; Integer quantity; }
    class Ban { Integer customer; }
    variables { Integer billed = 0; Integer total = 0; }
    void init() {
      : for (Integer i = 0; i < ${customers}; i++) { wm.assert(new Customer(i, i % 5)); }
      : for (Integer i = 0; i < ${products}; i++) { wm.assert(new Product(i, 10 + i % 90)); }
      : for (Integer i = 0; i < ${bans}; i++) { wm.assert(new Ban(i * 7)); }
      : for (Integer i = 0; i < ${orders}; i++) {
        wm.assert(new Order(i, i * 7919 % ${customers}, i * 104729 % ${products}, 1 + i % 9));
      }
    }
    void process() using PatternMatch {
      Bill: when (Order o () & Customer c (c.id == o.customer) & Product p (p.id == o.product)
          & Ban b ! (b.customer == c.id)) do {
        billed++; total += o.quantity * p.price - c.discount;
      }
    }
    void postProcess() { : println(billed + " " + total); }
  }`;
  const clips = `
    (deftemplate customer (slot id) (slot discount))
    (deftemplate product (slot id) (slot price))
    (deftemplate order (slot id) (slot customer) (slot product) (slot quantity))
    (deftemplate ban (slot customer))
    (defglobal ?*billed* = 0 ?*total* = 0)
    (defrule bill (order (customer ?c) (product ?p) (quantity ?q)) (customer (id ?c) (discount ?d))
      (product (id ?p) (price ?price)) (not (ban (customer ?c))) =>
      (bind ?*billed* (+ ?*billed* 1)) (bind ?*total* (+ ?*total* (- (* ?q ?price) ?d))))
    (deffunction start ()
      (loop-for-count (?i 0 ${customers - 1}) (assert (customer (id ?i) (discount (mod ?i 5)))))
      (loop-for-count (?i 0 ${products - 1}) (assert (product (id ?i) (price (+ 10 (mod ?i 90))))))
      (loop-for-count (?i 0 ${bans - 1}) (assert (ban (customer (* ?i 7)))))
      (loop-for-count (?i 0 ${orders - 1}) (assert (order (id ?i) (quantity (+ 1 (mod ?i 9)))
        (customer (mod (* ?i 7919) ${customers})) (product (mod (* ?i 104729) ${products}))))))
    (reset)
    (progn (start) (run) (printout t ?*billed* " " ?*total* crlf))`;
  return { reckon, clips };
}

/** Each cycle is so many rounds, in which a job with a new key comes, is matched and goes. */
export function churn(rounds: number) {
  return `ruleset Churn {
    class Clock { Integer tick; }
    class Job { Integer id; }
    class Done { Integer job; }
    variables { Integer left = ${rounds}; }
    void init() { : wm.assert(new Clock(0)); }
    void process() using PatternMatch {
      Start: when (Clock c (left > 0) & Job j ! ()) do { left--; c.tick++; wm.assert(new Job(c.tick)); }
      Work [2]: when (Job j () & Done d ! (d.job == j.id)) do { wm.assert(new Done(j.id)); }
      Clear [2]: when (Job j () & Done d (d.job == j.id)) do { wm.retract(j); wm.retract(d); }
      Starved [0]: when (Job j () & Clock c (c.tick == j.id) & Integer n = count(Done d ())) do { }
    }
  }`;
}

const IN_BAND = "b.low <= e.value and e.value < b.high";
const TALLY = "do { count++; total += e.value - b.low; }";

/** Rules over events and bands, each of which fires or counts once for an event in a band. */
export const RANGE_RULES = {
  "events, then their bands": `Event e () & Band b (${IN_BAND})) ${TALLY}`,
  "bands, then their events": `Band b () & Event e (${IN_BAND})) ${TALLY}`,
  "with an equality": `Event e () & Band b (b.kind == e.kind and ${IN_BAND})) ${TALLY}`,
  negated: `Event e () & Band b ! (${IN_BAND})) do { count++; total += e.value; }`,
  counted: `Band b () & Integer n = count(Event e (${IN_BAND})) (n > 0)) do { count++; total += n; }`,
};

/**
 * Ten times as many events as bands, in scattered order; a tenth of the values lie in no band. The
 * facts of class `late` come one at a time, while the rule runs.
 */
export function bands(events: number, rule: string, late?: "Event" | "Band") {
  const facts = {
    Event: [events, `new Event(i * 7919 % ${events}, i * 7919 % ${events} / 10 % 2)`],
    Band: [
      events / 10,
      `new Band(i * 7919 % ${events / 10} * 10, i * 7919 % ${events / 10} * 10 + 9, i % 2)`,
    ],
  };
  const early = Object.entries(facts).filter(([name]) => name !== late);
  return `ruleset Bands {
    class Event { Integer value; Integer kind; }
    class Band { Integer low; Integer high; Integer kind; }
    class Feed { Integer next; }
    variables { Integer count = 0; Integer total = 0; }
    void init() {
      ${early.map(([, [size, fact]]) => `: for (Integer i = 0; i < ${size}; i++) { wm.assert(${fact}); }`).join("\n")}
      : wm.assert(new Feed(0));
    }
    void process() using PatternMatch {
      : when (${rule}
      ${late ? `Next [0]: when (Feed f (f.next < ${facts[late][0]})) do { Integer i = f.next; wm.assert(${facts[late][1]}); f.next++; }` : ""}
    }
    void postProcess() { : println(count + " " + total); }
  }`;
}

/** Finds the smallest item by negation. `value` is that of item `i`; with `sorts`, each is then taken away. */
export function smallest(items: number, value: string, sorts: boolean) {
  return `ruleset Smallest {
    class Item { Integer value; }
    variables { Integer count = 0; Integer inPlace = 0; }
    void init() { : for (Integer i = 0; i < ${items}; i++) { wm.assert(new Item(${value})); } }
    void process() using PatternMatch {
      : when (Item a () & Item b ! (b.value < a.value)) do {
        if (a.value == count) inPlace++;
        count++; ${sorts ? "wm.retract(a);" : ""}
      }
    }
    void postProcess() { : println(count + " " + inPlace); }
  }`;
}

/** Each row orders one of many products. With `fresh`, every row finds the stock untouched. */
export const STOCK = `ruleset Stock {
  class Product { Integer id; Integer stock; }
  class Order { Integer product; }
  variables { Integer wanted; Integer left; }
  inputs { wanted };
  outputs { left };
  void preProcess() { : wm.assert(new Order(wanted)); }
  void process() using PatternMatch {
    Sell: when (Order o () & Product p (p.id == o.product and p.stock > 0)) do {
      p.stock--; left = p.stock; wm.retract(o);
    }
    SoldOut: when (Product p (p.stock == 0)) do { wm.retract(p); }
  }
}`;

/** The same, but `init` has called the block, which remembers a match for each scarce product. */
export const preparedStock = (products: number) =>
  STOCK.replace(
    "void preProcess",
    `class Scarce { Integer product; }
    void init() {
      : for (Integer i = 0; i < ${products}; i++) { wm.assert(new Product(i, 1 + i % 3)); }
      : process();
    }
    $&`,
  ).replace(
    "SoldOut:",
    "Warn: when (Product p (p.stock < 3)) do { wm.assertLogical(new Scarce(p.id)); } $&",
  );

/** Adds up, over sales in scattered order, the running total of each one's shop. */
export function runningTotals(sales: number) {
  return `ruleset Totals {
    class Sale { Integer shop; Integer day; Integer amount; }
    variables { Integer check = 0; }
    void init() {
      : for (Integer i = 0; i < ${sales}; i++) {
        Integer day = i * 7919 % ${sales};
        wm.assert(new Sale(day % 2, day, 1 + day % 7));
      }
    }
    void process() using PatternMatch {
      : when (Sale a () & Integer total = sum(Sale b (b.shop == a.shop and b.day <= a.day), b.amount))
        do { check += total; }
    }
    void postProcess() { : println(check); }
  }`;
}

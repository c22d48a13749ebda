// Rulesets with one fault each, for the debugger to find.

/** The customer's tier is "Gold", and the offer's is "gold". */
export const LETTER_CASE = `ruleset Offers {
  class Customer { String name; String tier; }
  class Offer { String name; String tier; Double saving; }
  void init() {
    : wm.assert(new Customer("Ann", "Gold"));
    : wm.assert(new Customer("Bo", "silver"));
    : wm.assert(new Offer("Lounge", "gold", 40));
    : wm.assert(new Offer("Snack", "silver", 3));
  }
  void process() using PatternMatch {
    Greet [2]: when (Customer c ()) do { println("Hello, " + c.name); }
    Invite: when (
      Offer o (o.saving > 10)
      & Customer c (c.tier == o.tier)
    ) do { println(c.name + " gets " + o.name); }
  }
}`;

/** Nothing gives `wind`. */
export const MISSING_INPUT = `ruleset Frost {
  variables {
    Double air;
    Double wind;
    Double chill;
    String alert = "none";
  }
  inputs { air, wind };
  outputs { alert };
  void process() using Forward {
    Chill: if (air < 10) then chill = air - wind / 4;
    Ice: if (chill < 0) then alert = "ice";
  }
}`;

/** Parcel outranks Freight, so nothing ever goes as freight. */
export const WRONG_PRIORITY = `ruleset Postage {
  variables {
    Double kilos = 25;
    String service;
  }
  inputs { kilos };
  outputs { service };
  void process() using MutEx {
    Freight [2]: if (kilos > 20) then service = "freight";
    Parcel [3]: if (kilos > 1) then service = "parcel";
    Letter: if (kilos <= 1) then service = "letter";
  }
}`;

/** A hold that was lifted still blocks the order. */
export const BLOCKER = `ruleset Dispatch {
  class Order { Integer id; }
  class Hold { Integer id; Integer order; Boolean lifted; }
  void init() {
    : wm.assert(new Order(7));
    Leftover: wm.assert(new Hold(31, 7, true));
  }
  void process() using PatternMatchLite {
    Ship: when (Order o () & Hold h ! (h.order == o.id)) do { println("Ship " + o.id); }
  }
}`;

/** Interest changes the field that it tests. */
export const SELF_LOOP = `ruleset Savings {
  class Account { String name; Double balance; }
  void init() { : wm.assert(new Account("Cleo", 100)); }
  void process() using PatternMatch {
    Interest: when (Account a (a.balance > 0)) do {
      a.balance = a.balance + 1;
    }
  }
}`;

/** No set covers 40 to 60. */
export const FUZZY_GAP = `ruleset Fan {
  variables {
    Fuzzy damp = new Fuzzy(0, 100) {
      Shoulder dry = new Shoulder(20, 40, ARL.Left);
      Shoulder wet = new Shoulder(60, 80, ARL.Right);
    };
    Fuzzy speed = new Fuzzy(0, 10) {
      Triangle slow = new Triangle(0, 2, 4);
      Triangle fast = new Triangle(6, 8, 10);
    };
  }
  inputs { damp };
  outputs { speed };
  void process() using Fuzzy {
    Rest: if (damp is dry) then speed is slow;
    Blow: if (damp is wet) then speed is fast;
  }
}`;

/** The cut comes before the test that should guard it. */
export const MISPLACED_CUT = `ruleset Fares {
  void process() using Predicate(ARL.Goal = fare(30, Price)) {
    Child: fare(Age, 2) :- !, Age < 16.
    Adult: fare(Age, 5) :- Age >= 16.
  }
}`;

/** The loop in `pack` stops one crate short. */
export const OFF_BY_ONE = `ruleset Packing {
  class Crate { Integer id; Boolean sealed; }
  variables { Integer packed = 0; }
  outputs { packed };
  void pack(Integer id) {
    Fill: {
      Crate crate = new Crate(id, false);
      wm.assert(crate);
      crate.sealed = true;
      wm.retract(crate);
    }
    Count: packed++;
  }
  void process() {
    Loop: while (packed + 1 < 4) do { pack(packed + 1); }
    Report: println(packed + " of 4 packed");
  }
}`;

/** Policy judges Mist before Heat has decided, and Dry wants the wrong season. */
export const JUDGED_TOO_EARLY = `ruleset Glasshouse {
  variables {
    Double warmth = 33;
    String season = "summer";
    Boolean hot;
    String spray;
  }
  inputs { warmth, season };
  outputs { spray };
  void process() using Policy(ARL.ControlStrategy = ARL.FIRE_ALL) {
    Heat: preconditions (warmth > 30) decisions { hot = true; }
    Mist: preconditions (hot) decisions { spray = "mist"; }
    Dry: preconditions (season == "winter") decisions { spray = "off"; }
  }
}`;

/** No rule covers an age of exactly 18. */
export const UNCOVERED_CASE = `ruleset Tickets {
  variables {
    Integer age;
    String band;
    Integer price;
  }
  inputs { age };
  outputs { price };
  void process() using Backward(ARL.Goal = price) {
    Half: if (band == "child") then price = 4;
    Full: if (band == "adult") then price = 8;
    Young: if (age < 18) then band = "child";
    Grown: if (age > 18) then band = "adult";
  }
}`;

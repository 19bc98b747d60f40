//! Frames and heap share one budget, and what one of them frees serves the other.

use pila::{FaultKind, RunError};

use crate::{MILLION, compile, harness, list};

/// What a guarded program writes with this much memory, and why it stops, which must be the same on every engine.
#[track_caller]
fn outcome(text: &str, memory: u64) -> (String, Option<FaultKind>) {
    let program = compile("guard", text);
    let mut outcomes = Vec::new();
    for mut options in harness::every_engine() {
        options.memory = memory;
        outcomes.push(match harness::run(&program, &options, b"") {
            (output, None) => (output, None),
            (output, Some(RunError::Fault(fault))) => (output, Some(fault.kind())),
            (_, Some(error)) => panic!("{}: {error}", options.engine),
        });
    }
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]), "the engines differ: {outcomes:?}");
    outcomes.swap_remove(0)
}

#[track_caller]
fn ends_with(text: &str, memory: u64, output: &str) {
    assert_eq!(outcome(text, memory), (output.to_owned(), None));
}

#[test]
fn a_deleted_object_makes_room_for_a_larger_one() {
    let variables = "p: pointer array int[70000000]; q: pointer array int[70000001]; keeper: pointer int";
    for between in ["", "new keeper;"] {
        let text = format!(
            "program variables {variables}
             {{ new p; p->[69999999] = 1; {between} delete p; new q; write q->[69999999] + q->[70000000] }}"
        );
        ends_with(&text, 1 << 30, "0\n");
    }
}

#[test]
fn lists_of_six_node_sizes_take_turns_in_one_memory() {
    let sizes = [3, 9, 20, 45, 120, 300];
    let types =
        list(6, "; ", |n| format!("L{n}: pointer struct {{ next: L{n}; v: array int[{}] }}", sizes[n]));
    let variables = list(6, "; ", |n| format!("head{n}: L{n}; p{n}: L{n}"));
    // Each list takes over half of the memory, and adds up what its new nodes hold.
    let turns = list(6, "; ", |n| {
        format!(
            "i = 0;
             do i < {}: {{ new p{n}; sum = sum + p{n}->.v[2] + 1; p{n}->.v[2] = 5; p{n}->.next = head{n}; head{n} = p{n}; i = i + 1 }} enddo;
             do head{n} != null: {{ p{n} = head{n}; head{n} = p{n}->.next; delete p{n} }} enddo",
            20_000 / (sizes[n] + 2)
        )
    });
    let text = format!(
        "program types {types} variables {variables}; i: int; round: int; sum: int
         {{ do round < 3: {{ {turns}; round = round + 1 }} enddo; write sum }}"
    );
    let nodes: usize = sizes.iter().map(|size| 20_000 / (size + 2)).sum();
    ends_with(&text, 256 << 10, &format!("{}\n", 3 * nodes));
}

#[test]
fn deleted_objects_make_room_for_frames_and_frames_for_objects() {
    let text = "program types List: pointer struct { next: List; v: array int[98] }
        variables head: List; p: List; keeper: pointer int; i: int; round: int
        subprograms subprogram down(n: int) variables v: array int[1000] { v[999] = n; if n > 0: { down(n - 1) } endif; i = i + v[999] }
        { do round < 3: {
            i = 0;
            do i < 1000: { new p; p->.next = head; head = p; i = i + 1 } enddo;
            new keeper;
            do head != null: { p = head; head = p->.next; delete p } enddo;
            down(100); write i; round = round + 1
          } enddo }";
    ends_with(text, 1 << 20, &"6050\n".repeat(3));
}

#[test]
fn a_stale_pointer_is_caught_where_a_new_object_holds_copies_of_it() {
    // `all` must take the place of the small objects, and then every cell there equals the old header of `stale`.
    let program = |mistake: &str| {
        format!(
            "program types Small: pointer array int[3]
             variables small: array Small[1500]; stale: Small; fresh: Small; all: pointer array Small[5000]; i: int
             {{ do i < 1500: {{ new small[i]; i = i + 1 }} enddo;
                stale = small[700];
                do i > 0: {{ i = i - 1; delete small[i] }} enddo;
                new all;
                do i < 5000: {{ all->[i] = stale; i = i + 1 }} enddo;
                write all->[4999] == stale; {mistake} }}"
        )
    };
    let anew = "delete all; i = 0;
        do i < 1500: { new fresh; if fresh == stale: { write i } endif; i = i + 1 } enddo; write stale->[0]";
    let in_a_loop = "do i > 0: { i = i - 1 + stale->[0] } enddo";
    for mistake in ["write stale->[0]", "stale->[2] = 1", "delete stale", anew, in_a_loop] {
        assert_eq!(
            outcome(&program(mistake), 64 << 10),
            ("true\n".to_owned(), Some(FaultKind::Deleted)),
            "{mistake}"
        );
    }
}

#[test]
fn every_engine_runs_out_of_heap_at_the_same_object() {
    // The calls are deep enough for their links to count, and `make` is small enough to be inlined.
    for depth in [3, 270_000] {
        let text = format!(
            "program variables a: pointer array int[2]; b: pointer array int[41]; c: pointer array int[700]; made: int
             subprograms
               subprogram make() {{ new a; new c; new b; if made % 3 > 0: {{ delete c; delete a }} endif; made = made + 1 }};
               subprogram down(n: int) {{ if n > 0: {{ down(n - 1) }} [] true: {{ do true: {{ make(); write made }} enddo }} endif }}
             {{ down({depth}) }}"
        );
        let (output, kind) = outcome(&text, 8 << 20);
        // Three turns leave 6,640 bytes in use, and a call takes 16 and perhaps a link.
        let most = 3 * ((8 << 20) - 16 * depth - 32 * (depth.max(1 << 18) - (1 << 18))) / 6640;
        assert_eq!(kind, Some(FaultKind::OutOfMemory));
        assert!(
            (most - most / 50..=most).contains(&output.lines().count()),
            "{} of {most}",
            output.lines().count()
        );
    }
}

#[test]
fn a_million_calls_of_a_small_procedure_fit_in_64_mib() {
    let text = format!(
        "program variables sum: int subprograms
           subprogram down(n: int, & sum: int) variables below: int; x: double {{ if n > 1: {{ down(n - 1, sum) }} [] true: {{ sum = 7 }} endif }}
         {{ down({MILLION}, sum); write sum }}"
    );
    ends_with(&text, 64 << 20, "7\n");
}

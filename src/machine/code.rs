//! A run's native functions, by where they can be entered, and how often each of their side exits is taken.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Instant;

use rustc_hash::FxHashMap;

use crate::jit::{Function, Task, Tier};
use crate::pcode::Address;

/// A function that the run can use. It stays until the run ends, since it may be running when it is replaced.
pub(super) struct Installed {
    pub function: Function,
    /// How often each side exit has been taken, wrapping.
    pub taken: Box<[Cell<u32>]>,
    /// The latest exits that a larger function would not have: how many, and when the first was.
    pub window: Cell<Option<(u32, Instant)>>,
    /// Whether a replacement has been asked for.
    pub is_outgrown: Cell<bool>,
}

#[derive(Default)]
pub(super) struct Code {
    /// By [`Function::id`].
    functions: Vec<Option<Rc<Installed>>>,
    /// The latest function for each task.
    optimised: FxHashMap<Task, Rc<Installed>>,
    baseline: BTreeMap<Address, Rc<Installed>>,
}

impl Code {
    pub fn install(&mut self, function: Function) -> Rc<Installed> {
        let taken = function.exits.iter().map(|_| Cell::new(0)).collect();
        let installed =
            Rc::new(Installed { function, taken, window: Cell::new(None), is_outgrown: Cell::new(false) });
        let function = &installed.function;
        match function.tier {
            Tier::Optimised { task, .. } => drop(self.optimised.insert(task, Rc::clone(&installed))),
            Tier::Baseline { .. } => {
                self.baseline
                    .extend(function.entries.iter().map(|entry| (entry.address, Rc::clone(&installed))));
            }
        }
        let id = function.id as usize;
        self.functions.resize(self.functions.len().max(id + 1), None);
        self.functions[id] = Some(Rc::clone(&installed));
        installed
    }

    pub fn by_id(&self, id: u32) -> Rc<Installed> {
        self.functions[id as usize].clone().expect("only an installed function runs")
    }

    pub fn optimised(&self, task: Task) -> Option<&Rc<Installed>> {
        self.optimised.get(&task)
    }

    /// The baseline function with an entry at `address`, or else the address of the next entry.
    pub fn baseline(&self, address: Address) -> Result<Rc<Installed>, Address> {
        match self.baseline.range(address..).next() {
            Some((&entry, installed)) if entry == address => Ok(Rc::clone(installed)),
            next => Err(next.map_or(Address::MAX, |(&entry, _)| entry)),
        }
    }
}

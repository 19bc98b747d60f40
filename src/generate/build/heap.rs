//! Statements that make and delete objects, such that nothing deleted is used.

use super::Builder;
use super::designators::Usage;
use super::scope::{ScopedVariable, VariableRole};
use super::statements::Guard;
use super::types::PART_CELLS;
use crate::generate::model::{
    Argument, Arm, BinaryOp, Designator, Expr, FormalParameter, ModelType, Name, Selector, Statement,
    Subprogram, TypeExpr,
};

/// How many objects a long program may make and never delete.
const MAX_LEAKED: i64 = 50_000;

/// The subprograms that build a tree and delete it.
#[derive(Clone, Copy)]
pub(super) struct TreeSubprograms {
    build: Name,
    delete: Name,
    deletes_by_reference: bool,
}

impl Builder {
    /// Perhaps declares a global array of pointers whose objects come and go in any order.
    pub(super) fn declare_owner(&mut self) {
        if self.random.one_in(2) {
            let target = self.types.part(&mut self.random);
            let pointer = self.types.add(TypeExpr::Pointer(target));
            let ty = self.types.array(self.random.between(1, 4), pointer, &mut self.random);
            self.declare("pool", ty, VariableRole::Owner(target));
        }
    }

    /// Perhaps declares two pointers for objects that the current body makes and deletes.
    pub(super) fn declare_scratch(&mut self) {
        let leads_to_little = |&ty: &ModelType| {
            self.types.target(ty).is_some_and(|target| self.types.cells(target) <= PART_CELLS)
        };
        let pointers = (0..self.types.definitions.len()).map(ModelType).filter(leads_to_little);
        if let Some(ty) = self.random.choose(pointers)
            && !self.random.one_in(3)
        {
            self.body.scratch = Some([(); 2].map(|()| {
                self.declare("temp", ty, VariableRole::Reserved);
                self.variables.len() - 1
            }));
        }
    }

    /// Makes an object that may never be deleted.
    pub(super) fn leak(&mut self, pointer: Designator) -> Statement {
        let Some(leaked) = self.leaked else { return Statement::New(pointer) };
        let body = vec![Statement::New(pointer), Statement::assign(leaked, Expr::from(leaked) + 1)];
        Statement::when(BinaryOp::Less.of(leaked, MAX_LEAKED), body)
    }

    pub(super) fn allocation(&mut self) -> Option<Statement> {
        let (pointer, _) = self.designator(&|types, ty| types.target(ty).is_some(), Usage::Write, 2)?;
        Some(self.leak(pointer))
    }

    pub(super) fn owned_pointer(&mut self, owner: ScopedVariable, depth: u32) -> Designator {
        let &TypeExpr::Array { low, length, .. } = self.types.definition(owner.ty) else {
            unreachable!("an owner is an array")
        };
        Designator::from(owner.name).at(self.int_between(low, low + length - 1, depth))
    }

    /// Deletes one of the owner's objects, or makes it if it is missing.
    pub(super) fn recycle(&mut self) -> Option<Vec<Statement>> {
        let owner = self.find_variable(|_, variable| matches!(variable.role, VariableRole::Owner(_)))?;
        let pointer = self.unguarded(|builder| builder.owned_pointer(owner, 1));
        let mut deletion = vec![Statement::Delete(pointer.clone())];
        if self.random.one_in(3) {
            deletion.push(Statement::New(pointer.clone()));
        } else if !self.slips() {
            deletion.push(Statement::assign(pointer.clone(), Expr::Null));
        }
        Some(vec![Statement::If(vec![
            Arm { condition: Guard::NotNull(pointer.clone()).condition(), body: deletion },
            Arm { condition: Expr::Bool(true), body: vec![Statement::New(pointer)] },
        ])])
    }

    /// Makes an object, lets `size` statements use it like a variable, and deletes it.
    pub(super) fn borrow(&mut self, size: u64) -> Option<Vec<Statement>> {
        let scratch = self.body.scratch?;
        let [pointer, copy] = scratch.map(|index| self.variables[index]);
        let target = self.types.target(pointer.ty)?;
        let (new, delete) =
            (|| Statement::New(pointer.name.into()), || Statement::Delete(pointer.name.into()));
        self.body.scratch = None;
        self.body.spend(4);

        let mut statements = vec![new(), Statement::assign(copy.name, pointer.name)];
        self.set_roles(scratch, VariableRole::Pinned(target));
        statements.extend(self.statements(size));
        statements.push(delete());
        if self.slips() {
            statements.extend(self.statements(2));
        }
        self.set_roles(scratch, VariableRole::Reserved);
        if self.random.one_in(3) {
            // The space is likely reused: it must be clear again, and the old pointer must not lead to it.
            statements.extend([new(), Statement::Write(BinaryOp::Equal.of(pointer.name, copy.name))]);
            statements.extend(self.reveal(Designator::from(pointer.name).then(Selector::Follow), target, 0));
            statements.push(delete());
        }
        self.body.scratch = Some(scratch);
        Some(statements)
    }

    fn set_roles(&mut self, variables: [usize; 2], role: VariableRole) {
        for index in variables {
            self.variables[index].role = role;
        }
    }

    /// Perhaps two recursive subprograms: one builds a binary tree, the other sums and deletes it.
    pub(super) fn tree_subprograms(&mut self) -> Option<[Subprogram; 2]> {
        let ty = self.types.tree?;
        if !self.random.one_in(2) {
            return None;
        }
        let node_type = self.types.target(ty)?;
        let [build, delete, root, depth] =
            ["build_tree", "delete_tree", "root", "depth"].map(|stem| self.name(stem));
        let by_reference = self.random.one_in(2);
        self.tree_subprograms = Some(TreeSubprograms { build, delete, deletes_by_reference: by_reference });

        let node = || Designator::from(root).then(Selector::Follow);
        let has_fields = matches!(self.types.definition(node_type), TypeExpr::Struct(_));
        let child = |at: u8| {
            if has_fields {
                node().then(Selector::Field(node_type, at.into()))
            } else {
                node().at(i64::from(at))
            }
        };
        let label = if has_fields { Some(node().then(Selector::Field(node_type, 0))) } else { None };

        let mut building = vec![Statement::New(root.into())];
        building
            .extend(label.clone().map(|label| Statement::assign(label, Expr::from(depth) + self.checksum)));
        building.extend([1, 2].map(|at| {
            let lower = Expr::from(depth) - self.random.pick(&[1, 1, 2]);
            Statement::Call(build, vec![Argument::Reference(child(at)), Argument::Value(lower)])
        }));

        let mut deleting =
            Vec::from([1, 2].map(|at| Statement::Call(delete, vec![Argument::new(child(at), by_reference)])));
        let sum = Expr::from(self.checksum) * 3 + label.map_or(Expr::Int(1), Expr::from);
        deleting.insert(self.random.index(3), Statement::assign(self.checksum, sum));
        deleting.push(Statement::Delete(root.into()));

        let subprogram = |name, parameters, condition, body| {
            Subprogram::plain(name, parameters, vec![Statement::when(condition, body)])
        };
        let root_parameter = |by_reference| FormalParameter { name: root, ty, by_reference };
        let depth_parameter = FormalParameter { name: depth, ty: ModelType::INT, by_reference: false };
        Some([
            subprogram(
                build,
                vec![root_parameter(true), depth_parameter],
                BinaryOp::Greater.of(depth, 0),
                building,
            ),
            subprogram(
                delete,
                vec![root_parameter(by_reference)],
                Guard::NotNull(root.into()).condition(),
                deleting,
            ),
        ])
    }

    /// Builds a tree and deletes it.
    pub(super) fn tree(&mut self) -> Option<Vec<Statement>> {
        let TreeSubprograms { build, delete, deletes_by_reference } = self.tree_subprograms?;
        let root = self.variables[self.body.scratch?[0]];
        let depth = self.random.between(1, 4);
        let work = 8 << depth;
        if self.types.target(root.ty) != self.types.target(self.types.tree?) || work > self.body.allowance() {
            return None;
        }
        self.body.spend(work);
        Some(vec![
            Statement::Call(
                build,
                vec![Argument::Reference(root.name.into()), Argument::Value(depth.into())],
            ),
            Statement::Call(delete, vec![Argument::new(root.name.into(), deletes_by_reference)]),
        ])
    }
}

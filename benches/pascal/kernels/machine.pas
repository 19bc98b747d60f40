{ A `case` over an enumeration, and records: a stack machine that sums the lengths of Collatz sequences. }
program Machine;
type
  Opcode = (opPush, opLoad, opStore, opAdd, opMultiply, opHalve, opIsOdd, opLess, opJump, opJumpIfZero, opStop);
  Instruction = record
    code: Opcode;
    operand: longint
  end;
const
  First = 0; Current = 1; Steps = 2;
var
  code: array[0..63] of Instruction;
  memory: array[0..2] of int64;
  size: integer;

procedure Emit(operation: Opcode; argument: longint);
begin
  with code[size] do
  begin
    code := operation; operand := argument
  end;
  inc(size)
end;

procedure Run;
var
  stack: array[0..15] of int64;
  pc, top: longint;
  running: boolean;
begin
  pc := 0; top := 0; running := true;
  while running do
    with code[pc] do
    begin
      inc(pc);
      case code of
        opPush: begin inc(top); stack[top] := operand end;
        opLoad: begin inc(top); stack[top] := memory[operand] end;
        opStore: begin memory[operand] := stack[top]; dec(top) end;
        opAdd: begin dec(top); stack[top] := stack[top] + stack[top + 1] end;
        opMultiply: begin dec(top); stack[top] := stack[top] * stack[top + 1] end;
        opHalve: stack[top] := stack[top] shr 1;
        opIsOdd: stack[top] := ord(odd(stack[top]));
        opLess: begin dec(top); stack[top] := ord(stack[top] < stack[top + 1]) end;
        opJump: pc := operand;
        opJumpIfZero: begin if stack[top] = 0 then pc := operand; dec(top) end;
        opStop: running := false
      end
    end
end;

begin
  { 0: while First < 60000 do First := First + 1; Current := First }
  Emit(opLoad, First); Emit(opPush, 60000); Emit(opLess, 0); Emit(opJumpIfZero, 33);
  Emit(opLoad, First); Emit(opPush, 1); Emit(opAdd, 0); Emit(opStore, First);
  Emit(opLoad, First); Emit(opStore, Current);
  { 10: while 1 < Current do Steps := Steps + 1 }
  Emit(opPush, 1); Emit(opLoad, Current); Emit(opLess, 0); Emit(opJumpIfZero, 0);
  Emit(opLoad, Steps); Emit(opPush, 1); Emit(opAdd, 0); Emit(opStore, Steps);
  { 18: Current := 3 * Current + 1 if it is odd, and otherwise its half }
  Emit(opLoad, Current); Emit(opLoad, Current); Emit(opIsOdd, 0); Emit(opJumpIfZero, 28);
  Emit(opPush, 3); Emit(opMultiply, 0); Emit(opPush, 1); Emit(opAdd, 0); Emit(opStore, Current); Emit(opJump, 10);
  Emit(opHalve, 0); Emit(opStore, Current); Emit(opJump, 10);
  Emit(opStop, 0); Emit(opStop, 0); Emit(opStop, 0);
  Run;
  writeln(memory[Steps])
end.

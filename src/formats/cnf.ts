/** DIMACS CNF: "p cnf variables clauses", and then clauses of literals, each closed by 0, in free form. */
import type { HypergraphArrays } from "../hypergraph/hypergraph.ts";
import { Incidences } from "./incidences.ts";
import type { Model } from "./names.ts";
import type { Scanner } from "./scanner.ts";

const COMMENT_MARK = "c".charCodeAt(0), END_MARK = "%".charCodeAt(0);
const HEADER = 'the header "p cnf variables clauses"';

export async function parseCnf(scanner: Scanner, model: Model = "primal"): Promise<HypergraphArrays> {
  await scanner.seekHeader(HEADER, COMMENT_MARK);
  const headerLine = scanner.line;
  if (scanner.word().toLowerCase() !== "p" || scanner.word().toLowerCase() !== "cnf") scanner.failAtToken(HEADER);
  const variableCount = scanner.count("variables");
  let clauseCount = scanner.count("clauses");
  const hasLiteral = () => scanner.hasToken() && scanner.bytes[scanner.position] !== COMMENT_MARK;
  if (hasLiteral()) scanner.expectLineEnd(HEADER);
  scanner.nextLine();

  const incidences = new Incidences();
  let clause = 0, isOpen = false, hasSurplusZero = false;
  // The files of SATLIB end in "%" and one more 0.
  let followsEndMark = false, endsInMarkedZero = false;
  const readLiterals = () => {
    while (hasLiteral()) {
      const literal = scanner.integer("a literal"), variable = Math.abs(literal) - 1;
      endsInMarkedZero = followsEndMark && literal === 0 && !isOpen && clause < clauseCount;
      followsEndMark = false;
      if (clause === clauseCount) {
        if (literal !== 0 || hasSurplusZero) scanner.failTooMany(clauseCount, "clauses");
        hasSurplusZero = true;
        continue;
      }
      if (variable >= variableCount) {
        scanner.failOutOfRange(`literal ${scanner.lastToken()}`, literal, variableCount, "variables", 1);
      }
      isOpen = literal !== 0;
      if (!isOpen) clause++;
      else if (model === "dual") incidences.add(variable, clause);
      else incidences.add(clause, model === "primal" ? variable : 2 * variable + (literal < 0 ? 1 : 0));
    }
  };
  await scanner.eachLine(readLiterals, undefined, () => {
    if (scanner.bytes[scanner.position++] === END_MARK && !scanner.hasToken()) followsEndMark = scanner.isAtLineEnd();
  });
  const found = endsInMarkedZero ? clause - 1 : clause;
  if (clause + (isOpen ? 1 : 0) < clauseCount) scanner.failTooFew(found, clauseCount, "clauses, each closed by 0,");
  if (endsInMarkedZero) {
    scanner.notice(`the header declares ${clauseCount} clauses, but only ${found} come before the closing "%" and 0`);
    clauseCount = found;
  }
  // Some writers put the 0 only between clauses. They still close the last line, which a file that is cut short does not.
  if (isOpen && !scanner.endsWithNewline) {
    scanner.failAtEnd("the last clause is not closed by 0: the file is cut short, or if it is whole, add the 0");
  }
  if (isOpen) scanner.notice("the last clause is not closed by 0, so it ends with its line");
  const literalCount = incidences.nets.length;
  scanner.checkPromise(variableCount, "variables", literalCount, headerLine);
  if (model === "dual") return incidences.toArrays(variableCount, clauseCount);
  if (model === "primal") return incidences.toArrays(clauseCount, variableCount);
  scanner.checkPromise(2 * variableCount, "literals", 2 * literalCount, headerLine);
  return incidences.toArrays(clauseCount, 2 * variableCount);
}

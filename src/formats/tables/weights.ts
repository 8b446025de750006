/** The weights in a table's cells, as spreadsheets in any language and NetworkX spell them. */
import { quoted } from "../../host/spelling.ts";
import { DECIMAL, type Scanner } from "../scanner.ts";
import { isAttributes, NUMBER_LIKE } from "./columns.ts";

const SPELLING = "write a point before decimals, and nothing between thousands";

/** A decimal comma that cannot be taken for one between thousands, as that of 1,234 can. */
const DECIMAL_COMMA = /^(?!-?[1-9]\d{0,2},\d{3}$)-?\d+,\d+(e[+-]?\d+)?$/i;
/** Beside decimal commas, the point of 1.234 stands between thousands. */
const THOUSANDS_POINT = /^[1-9]\d{0,2}\.\d{3}$/;

/** NumPy's numbers print as np.float64(4.0). */
const WEIGHT_ATTRIBUTE = /[{,]\s*['"]weight['"]\s*:\s*(?:np\.\w+\()?([^,})]*)/;

type Reporter = Pick<Scanner, "fail" | "notice" | "checkedWeight">;

export class WeightCells {
  hasAttributes = false;
  readonly #scanner: Reporter;
  readonly #what: string;
  readonly #cure: string;
  /** The first weight of each of two spellings that contradict each other. */
  readonly #spelled: { comma?: string; point?: string } = {};

  /** `what` names a weight in messages, and `cure` ends the message about a cell of text. */
  constructor(scanner: Reporter, what: string, cure = "") {
    this.#scanner = scanner;
    this.#what = what;
    this.#cure = cure;
  }

  /** The weight in a cell of the scanner's line, unless the cell is empty or holds attributes without one. */
  read(cell = ""): number | undefined {
    if (!isAttributes(cell)) return cell === "" ? undefined : this.number(cell);
    this.hasAttributes = true;
    if (cell.replace(WEIGHT_ATTRIBUTE, "").includes(":")) {
      this.#scanner.notice('attributes in braces other than "weight" are ignored');
    }
    const text = WEIGHT_ATTRIBUTE.exec(cell)?.[1].trim();
    return text === undefined ? undefined : this.number(text);
  }

  number(text: string): number {
    const decimal = DECIMAL_COMMA.test(text) ? text.replace(",", ".") : text, what = this.#what;
    if (decimal !== text) this.#noteSpelling("comma", text);
    else if (THOUSANDS_POINT.test(text)) this.#noteSpelling("point", text);
    if (DECIMAL.test(decimal)) return this.#scanner.checkedWeight(Number(decimal) + 0, what, decimal.slice(0, 40));
    const cure = NUMBER_LIKE.test(text) ? `: ${SPELLING}` : this.#cure;
    this.#scanner.fail(`found ${quoted(text)} as ${what}, expected a number${cure}`);
  }

  #noteSpelling(kind: "comma" | "point", text: string): void {
    this.#spelled[kind] ??= text;
    const { comma, point } = this.#spelled;
    if (!comma || !point) return;
    const doubt = `the weight ${quoted(comma)} has a decimal comma, so ${quoted(point)} may mean thousands`;
    this.#scanner.fail(`${doubt}: ${SPELLING}`);
  }
}

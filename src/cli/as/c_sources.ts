/** The sources of the C library, embedded so that it can be built from a URL, a bundle or a compiled executable. */
import child from "../../../c/child.c" with { type: "text" };
import clientHeader from "../../../c/client.h" with { type: "text" };
import exchange from "../../../c/exchange.c" with { type: "text" };
import flowpart from "../../../c/flowpart.c" with { type: "text" };
import flowpartHeader from "../../../c/flowpart.h" with { type: "text" };
import messages from "../../../c/messages.c" with { type: "text" };
import metis from "../../../c/metis.c" with { type: "text" };
import reply from "../../../c/reply.c" with { type: "text" };

/** The text of each file of `c/`, by name. */
export const C_SOURCES: Record<string, string> = {
  "child.c": child,
  "client.h": clientHeader,
  "exchange.c": exchange,
  "flowpart.c": flowpart,
  "flowpart.h": flowpartHeader,
  "messages.c": messages,
  "metis.c": metis,
  "reply.c": reply,
};

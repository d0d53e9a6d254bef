import { unlessRefused } from "../values";

const DEADLINE_MS = 8000;

/** The message is the runtime's reason, or empty if it gave none. */
export class RequestFailure extends Error {
  constructor(
    readonly status: number,
    reason?: string,
  ) {
    super(reason);
  }
}

/** Through jQuery, to which the editor adds its root and the user's token when the path is relative. */
export function request<Reply>(
  method: string,
  [base, ...segments]: readonly string[],
  body?: object,
  dataType = "json",
): Promise<Reply> {
  return new Promise((resolve, reject) => {
    void $.ajax({
      method,
      url: [base, ...segments.map(encodeURIComponent)].join("/"),
      ...(body && { contentType: "application/json", data: JSON.stringify(body) }),
      dataType,
      timeout: DEADLINE_MS,
      success: resolve,
      // jQuery gives no `responseJSON` where the reply was to be text.
      error({ status, responseText }) {
        const error = unlessRefused(() => (JSON.parse(responseText) as { error?: unknown }).error);
        reject(new RequestFailure(status, typeof error === "string" ? error : undefined));
      },
    });
  });
}

import assert from "node:assert/strict";
import { projectPath } from "../../../core/paths.ts";
import { inspected, video } from "../../testing/files.ts";
import { nginxLog, run, viewing } from "../../testing/web_logs.ts";
import { withoutSecrets } from "./secrets.ts";

Deno.test("tokens are hidden wherever a CDN puts them, and plain names stay", () => {
  const secret = "9f86d081884c7d659a2feaa0c55ad015";
  for (
    const url of [
      `/a.mp4?Signature=${secret}&Key-Pair-Id=K2`,
      `/get?x=${secret}`,
      `/get?${secret}`,
      `/exp=1700000000~acl=%2f*~hmac=${secret}/a/{n}.ts`,
      `/a.mp4;jsessionid=${secret}`,
      `/s/${secret}/1700000000/{n}.ts`,
      "/session/9f86d081-884c-4d65-9a2f-eaa0c55ad015/{n}.ts",
    ]
  ) assert.doesNotMatch(withoutSecrets(url), /9f86|d015/, url);
  for (
    const url of [
      "/vod/the-lord-of-the-rings-2001/1080p/chunk-stream2-{n}.m4s",
      "/get?id=7&itag=18",
      "/BigBuckBunny_1920x1080_4500k/seg_{n}.m4s",
    ]
  ) assert.equal(withoutSecrets(url), url);
});

Deno.test("neither a trace, an inspection nor a message holds a cookie or a token unasked", async () => {
  const har = Deno.readTextFileSync(projectPath("src/trace/testdata/cases/login-cookie.har"));
  const signed = nginxLog(
    viewing((n) => `/token=PATHSECRET/s${n}.ts?k=QUERYSECRET`, run(0, 9), { sid: "LOGIN-COOKIE" }),
  );
  for (const text of [har, signed]) {
    const all = JSON.stringify([await video(text), await inspected(text)]);
    assert.doesNotMatch(all, /SECRET|LOGIN/);
    assert.match((await video(text, { showIds: true })).sessionNames![0], /LOGIN-COOKIE/);
  }
  assert.match((await video(signed, { showIds: true })).files[0].name, /PATHSECRET/);
  await assert.rejects(
    inspected("time,url,size\n1,/a,sid=COOKIESECRET\n"),
    (error: Error) => /expected a size/.test(error.message) && !/SECRET/.test(error.message),
  );
});

Deno.test("a key of letters with hardly a digit is hidden, and a name in capitals is not", () => {
  assert.equal(withoutSecrets("/wqHoraKVBnEt4XbMRoTylu/a.ts"), "/(hidden)/a.ts");
  assert.equal(
    withoutSecrets("/KP4ad-RTnW_HX-ZUCEoBsRrLMSSFbjwk2hmVPGDtjMV/a.ts"),
    "/(hidden)/a.ts",
  );
  assert.equal(withoutSecrets("/TheLongWayHomeTrailerHD/a.ts"), "/TheLongWayHomeTrailerHD/a.ts");
});

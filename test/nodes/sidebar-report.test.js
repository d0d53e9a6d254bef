const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { SIMULATOR_READERS } = require("../../dist/nodes/config/settings");
const { describeComputer } = require("../../dist/nodes/sidebar/report/computer");
const { maskFor, privateNames } = require("../../dist/nodes/sidebar/report/mask");
const { reportText } = require("../../dist/nodes/sidebar/report/report");
const { Radio, Simulator, VirtualClock } = require("../../dist/src");

describe("the report's text", () => {
  const clock = new VirtualClock();
  let view;
  const report = (facts) =>
    reportText(
      {
        versions: { package: "1", nodeRed: "4" },
        computer: { board: "", system: "", kernel: "", nodeJs: "20" },
        settings: {},
        traffic: [],
        view,
        ...facts,
      },
      (text) => text,
    );

  before(async () => {
    const radio = new Radio(new Simulator({ clock, lateCts: true, stationDelayMs: 80 }), { clock });
    const result = await clock.settle(radio.selfTest());
    view = {
      part: "Si4844B",
      status: radio.status,
      checks: radio.checks,
      selfTest: { progress: null, result },
    };
    await clock.settle(radio.close());
  });

  it("has each finding of the self-test, and traits that a simulator can replay", () => {
    const text = report();
    assert.match(text, /^Self-test: passed$/m);
    assert.match(text, /^ +WARNING .*amplifier/m);
    for (const finding of view.selfTest.result.findings) assert.ok(text.includes(finding.text), finding.text);
    assert.equal(SIMULATOR_READERS.simTraits(text, "simTraits").lateCts, true);
  });

  it("counts repeated transfers, and times them back from the last", () => {
    const busy = (time) => ({ time, direction: "read", bytes: [0], text: "Busy" });
    const command = { time: 5000, direction: "write", bytes: [0xe1, 0x80], text: "Power up" };
    const done = { time: 6250, direction: "read", bytes: [0x80], text: "Done" };
    assert.deepEqual(
      report({ traffic: [command, busy(5010), busy(5500), busy(6000), done] })
        .split("\n")
        .slice(-5, -2),
      ["  1.250  >  e1 80  Power up", "  0.250  <  00     Busy (3 times)", "  0.000  <  80     Done"],
    );
  });

  it("only counts the presets and custom bands that a variable gives as JSON", () => {
    const rows = JSON.stringify([{ name: "Grandma" }]);
    const text = report({ settings: { presets: rows, customBands: rows } });
    assert.match(text, /^ {2}presets +1 in the list\n {2}customBands +1 in the list$/m);
  });

  it("keeps a setting on its own line, inside the code block", () => {
    const text = report({ settings: { band: "a\n```\nb" } });
    assert.match(text, /^ {2}band {2}a ``` b$/m);
    assert.equal(text.match(/^```/gm).length, 2);
  });
});

describe("the report's mask", () => {
  const mask = maskFor({
    hosts: ["attic-box.example.org", "attic-box"],
    users: ["maker"],
    folders: ["/srv/My Flows", "/home/maker"],
    radios: ["Grandma's", ""],
  });

  for (const [given, masked] of [
    ["Cannot find module '/home/maker/.node-red/node_modules/koffi'", "Cannot find module '<path>'"],
    ["(/home/other/lib/epoll.node: invalid ELF header)", "(<path>: invalid ELF header)"],
    ["open '/Users/First Last/radio.json' failed", "open '<path>' failed"],
    ["open /srv/My Flows/si48xx/radio.json failed", "open <path> failed"],
    ["no C:\\Users\\other\\koffi.node here", "no <path> here"],
    ['controller "C:\\\\Users\\\\First Last"', 'controller "<path>"'],
    ["no \\\\server\\share here", "no <path> here"],
    ["in ~/other/flows and ~other/flows", "in <path> and <path>"],
    ["in /media/other/usb, /developer/x, /home/müller", "in <path>, <path>, <path>"],
    ["at file:///home/other/x.js and http://other:1880/", "at <address> and <address>"],
    ["other@somewhere, other.local, 192.168.1.20.", "<address>, <host>, <address>."],
    ["ATTIC-BOX.example.org, attic-box, Maker's, maker_2", "<host>, <host>, <user>'s, <user>_2"],
    ["Linux 6.6.31-maker+ (aarch64)", "Linux 6.6.31-<user>+ (aarch64)"],
    ['Another radio, "Grandma\'s", already uses', "Another radio, <name>, already uses"],
  ]) {
    it(`makes ${masked} of ${given}`, () => assert.equal(mask(given), masked));
  }

  for (const text of [
    "add --device /dev/i2c-1, each /dev/gpiochip*, /sys/class/gpio and /boot/firmware/config.txt",
    'AM/SW, FM/AM, GNU/Linux, 50 / 75 µs, "gpio-brcmstb@107d508500", firmware 2.0, makers',
    "Linux 5.15.167.4-microsoft-standard-WSL2",
  ]) {
    it(`leaves ${text}`, () => assert.equal(mask(text), text));
  }

  it("leaves our own words where the host or user is named by one, but not in a path", () => {
    const common = maskFor({ hosts: ["radio"], users: ["pi"], folders: [], radios: [] });
    assert.equal(
      common("The radio on a Raspberry Pi: /home/pi/x, pi@radio"),
      "The radio on a Raspberry Pi: <path>, <address>",
    );
  });

  it("knows this computer's names", () => {
    const { hosts, users, folders } = privateNames("/data", []);
    assert.ok(hosts.includes(os.hostname()) && users.includes(os.userInfo().username));
    assert.deepEqual(folders, ["/data", os.homedir()]);
  });
});

describe("the report's computer", () => {
  async function describedWith(files) {
    const root = fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-"));
    try {
      for (const [file, text] of Object.entries(files)) {
        fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
        fs.writeFileSync(path.join(root, file), text);
      }
      const { board, system } = await describeComputer(root);
      return [board, system];
    } finally {
      fs.rmSync(root, { recursive: true });
    }
  }

  it("is named by the device tree", async () => {
    const files = {
      "proc/device-tree/model": "Raspberry Pi 4 Model B Rev 1.4\0",
      "etc/os-release": 'PRETTY_NAME="Debian GNU/Linux 12 (bookworm)"\nID=debian\n',
    };
    assert.deepEqual(await describedWith(files), [
      "Raspberry Pi 4 Model B Rev 1.4",
      "Debian GNU/Linux 12 (bookworm)",
    ]);
  });

  it("is named by cpuinfo in a container, without the serial number", async () => {
    const files = {
      "proc/cpuinfo":
        "model name\t: ARMv7\nSerial\t\t: 0123abcd\nModel\t\t: Raspberry Pi 3 Model B Rev 1.2\n",
      ".dockerenv": "",
    };
    assert.deepEqual(await describedWith(files), [
      "Raspberry Pi 3 Model B Rev 1.2",
      `${os.type()}, in a container`,
    ]);
  });

  it("is unknown where no file names it", async () =>
    assert.deepEqual(await describedWith({}), ["unknown", os.type()]));
});

/** The nodes through which the widgets of the released dashboard example operate the radio. */
const COMMANDS = [
  "power",
  "mute",
  "volume",
  "choose-band",
  "step",
  "tune",
  "sleep",
  "preset",
  "search",
  "hand",
];

module.exports = { COMMANDS };

// An emulated Raspberry Pi Pico, with its USB serial port on a loopback TCP port.
//
//   node pico.js FIRMWARE.uf2 BOOTROM.bin [FILESYSTEM.img]
//
// It prints {"port": N} once it has booted. Each line on standard input is answered with the
// counts of flash traffic; a line that is not empty names a file, to which the filesystem is saved
// first. It exits when standard input closes. With PICO_PLAIN set, rp2040js runs every instruction.
const fs = require('fs');
const net = require('net');
const readline = require('readline');
const { Simulator, USBCDC } = require('rp2040js');
const shortcut = require('./shortcut.js');

const XIP_BASE = 0x10000000;
const FILESYSTEM_START = 0xa0000;
const FILESYSTEM_END = 0x200000;
const NANOS_PER_CYCLE = 8;
const SLICE_CYCLES = 500000;
const SLICE_SLEEP_NANOS = 1e6;

const [firmwarePath, bootromPath, filesystemPath] = process.argv.slice(2);
const { rp2040: mcu, clock } = new Simulator();
const { core } = mcu;
const { registers } = core;
mcu.logger = { debug() {}, info() {}, warn() {}, error() {} };
console.warn = () => {}; // rp2040js warns of the second core's FIFO at every soft reset

// rp2040js never lowers a UART's interrupt for sending, which hangs `machine.UART`.
for (const uart of mcu.uart) {
  uart.checkInterrupts = () => mcu.setInterrupt(uart.irq, !!(uart.interruptStatus & uart.interruptMask));
}

const bootrom = fs.readFileSync(bootromPath);
mcu.loadBootrom(new Uint32Array(Uint8Array.from(bootrom).buffer));
const uf2 = fs.readFileSync(firmwarePath);
for (let block = 0; block < uf2.length; block += 512) {
  const payload = uf2.subarray(block + 32, block + 32 + uf2.readUInt32LE(block + 16));
  mcu.flash.set(payload, uf2.readUInt32LE(block + 12) - XIP_BASE);
}
if (filesystemPath) mcu.flash.set(fs.readFileSync(filesystemPath), FILESYSTEM_START);

// rp2040js cannot write flash, so the boot ROM's two routines for that are served here.
const rom = {};
for (let entry = bootrom.readUInt16LE(0x14); bootrom.readUInt16LE(entry); entry += 4) {
  rom[bootrom.toString('latin1', entry, entry + 2)] = bootrom.readUInt16LE(entry + 2) & ~1;
}
const counts = { erased_bytes: 0, programmed_bytes: 0 };

function serveFlashWrite(pc) {
  if (pc !== rom.RE && pc !== rom.RP) return false;
  const offset = registers[0];
  if (pc === rom.RE) {
    mcu.flash.fill(0xff, offset, offset + registers[1]);
    counts.erased_bytes += registers[1];
  } else {
    for (let i = 0; i < registers[2]; i++) mcu.flash[offset + i] &= mcu.readUint8(registers[1] + i);
    counts.programmed_bytes += registers[2];
  }
  registers[15] = registers[14] & ~1;
  return true;
}

const serial = new USBCDC(mcu.usbCtrl);
let client = null;
let inbox = Buffer.alloc(0);
serial.onSerialData = (bytes) => client?.write(Buffer.from(bytes));

const server = net.createServer({ noDelay: true }, (socket) => {
  client = socket;
  socket.on('data', (bytes) => (inbox = Buffer.concat([inbox, bytes])));
  socket.on('error', () => {});
  socket.on('close', () => {
    if (client === socket) client = null;
  });
});
serial.onDeviceConnected = () => {
  if (server.listening) return;
  server.listen(0, '127.0.0.1', () => console.log(JSON.stringify({ port: server.address().port })));
};

readline
  .createInterface({ input: process.stdin })
  .on('line', (path) => {
    if (path) fs.writeFileSync(path, mcu.flash.subarray(FILESYSTEM_START, FILESYSTEM_END));
    console.log(JSON.stringify(counts));
  })
  .on('close', () => process.exit());

const runQuickly = process.env.PICO_PLAIN ? () => 0 : shortcut(mcu, [rom.RE, rom.RP]);

function runSlice() {
  let sent = 0;
  while (sent < inbox.length && !serial.txFIFO.full) serial.sendSerialByte(inbox[sent++]);
  inbox = inbox.subarray(sent);

  // A sleeping core advances little in each slice, so the board's time never outruns the host's.
  let sleep = SLICE_SLEEP_NANOS;
  for (let left = SLICE_CYCLES; left > 0 && sleep > 0; ) {
    if (core.waiting) {
      const nanos = Math.min(clock.nanosToNextAlarm || sleep, sleep);
      clock.tick(nanos);
      sleep -= nanos;
    } else if (!serveFlashWrite(registers[15])) {
      const toAlarm = clock.nextAlarm ? clock.nanosToNextAlarm / NANOS_PER_CYCLE : left;
      const budget = core.interruptsUpdated ? 0 : Math.ceil(Math.min(left, toAlarm)) | 0;
      const cycles = runQuickly(budget) || core.executeInstruction();
      left -= cycles;
      clock.tick(cycles * NANOS_PER_CYCLE);
    }
  }
  if (sleep > 0) setImmediate(runSlice);
  else setTimeout(runSlice, 1);
}

core.PC = XIP_BASE;
runSlice();

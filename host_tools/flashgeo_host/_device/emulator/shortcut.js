// A quicker way through the commonest Thumb instructions, at the cycle costs of rp2040js.
//
// `run(budget)` executes instructions that touch only registers, RAM and flash, and returns the
// cycles that they took. It stops once the budget is spent, or before any other instruction, which
// is left to rp2040js, or at one of two hooks in the ROM. A test checks that both ways count alike.
const RAM = 0x20000000;
const FLASH = 0x10000000;

module.exports = function shortcut(mcu, [firstHook, secondHook]) {
  const { core } = mcu;
  const r = new Int32Array(core.registers.buffer);
  const ram8 = mcu.sram;
  const ram16 = new Uint16Array(ram8.buffer);
  const ram32 = new Int32Array(ram8.buffer);
  const flash8 = mcu.flash;
  const flash16 = new Uint16Array(flash8.buffer);
  const flash32 = new Int32Array(flash8.buffer);
  const rom16 = new Uint16Array(mcu.bootrom.buffer);
  const ramSize = ram8.length;
  const flashSize = flash8.length;

  return function run(budget) {
    // The flags: N and Z are those of `n` and `z`, C is `c`, and V is the sign of `v`.
    let n = core.N ? -1 : 0, z = core.Z ? 0 : 1, c = core.C ? 1 : 0, v = core.V ? -1 : 0;
    let pc = r[15] & ~1;
    let cycles = 0;
    steps: while (cycles < budget) {
      let op;
      if ((pc - RAM) >>> 0 < ramSize) op = ram16[(pc - RAM) >> 1];
      else if ((pc - FLASH) >>> 0 < flashSize) op = flash16[(pc - FLASH) >> 1];
      else if (pc >>> 14 === 0 && pc !== firstHook && pc !== secondHook) op = rom16[pc >> 1];
      else break;
      let d = op & 7; // the register that is written or stored; 16 for none
      let a = r[(op >> 3) & 7];
      let b = 0;
      let carry = -1; // 0 or 1 for an addition of a, b and that
      let access = -1; // as in the register-offset forms: str strh strb ldrsb ldr ldrh ldrb ldrsh
      switch (op >> 11) {
        case 0: b = (op >> 6) & 31; if (b) c = (a >>> (32 - b)) & 1; n = z = r[d] = a << b; break;
        case 1: b = ((op >> 6) - 1) & 31; c = (a >>> b) & 1; n = z = r[d] = (a >>> b >>> 1) | 0; break;
        case 2: b = ((op >> 6) - 1) & 31; c = (a >> b) & 1; n = z = r[d] = a >> b >> 1; break;
        case 3:
          b = op & 0x400 ? (op >> 6) & 7 : r[(op >> 6) & 7];
          carry = (op >> 9) & 1;
          b ^= -carry;
          break;
        case 4: n = z = r[(op >> 8) & 7] = op & 255; break;
        case 5: a = r[(op >> 8) & 7]; b = ~(op & 255); carry = 1; d = 16; break;
        case 6: d = (op >> 8) & 7; a = r[d]; b = op & 255; carry = 0; break;
        case 7: d = (op >> 8) & 7; a = r[d]; b = ~(op & 255); carry = 1; break;
        case 8:
          b = a;
          a = r[d];
          switch ((op >> 6) & 31) {
            case 0: n = z = r[d] = a & b; break;
            case 1: n = z = r[d] = a ^ b; break;
            case 2: if (b >>> 5) break steps; if (b) c = (a >>> (32 - b)) & 1; n = z = r[d] = a << b; break;
            case 3: if (!b || b >>> 5) break steps; c = (a >>> (b - 1)) & 1; n = z = r[d] = (a >>> b) | 0; break;
            case 4: if (!b || b >>> 5) break steps; c = (a >> (b - 1)) & 1; n = z = r[d] = a >> b; break;
            case 5: carry = c; break;
            case 6: b = ~b; carry = c; break;
            case 8: n = z = a & b; break;
            case 9: a = 0; b = ~b; carry = 1; break;
            case 10: b = ~b; carry = 1; d = 16; break;
            case 11: carry = 0; d = 16; break;
            case 12: n = z = r[d] = a | b; break;
            case 13: n = z = r[d] = Math.imul(a, b); break;
            case 14: n = z = r[d] = a & ~b; break;
            case 15: n = z = r[d] = ~b; break;
            case 7: break steps;
            default: { // the high registers
              const form = (op >> 8) & 3;
              d |= (op >> 4) & 8;
              if (((op >> 3) & 15) === 15) break steps;
              b = r[(op >> 3) & 15];
              if (form === 3 || (form === 2 && d === 15)) {
                if (b < 0) break steps; // a return from an exception
                if (form === 3 && op & 0x80) r[14] = (pc + 2) | 1;
                pc = b & ~1;
                cycles += 2;
                continue;
              }
              if (d === 15 || (d === 13 && b & 3)) break steps;
              if (form === 1) { a = r[d]; b = ~b; carry = 1; d = 16; } else r[d] = form ? b : r[d] + b;
            }
          }
          break;
        case 9: d = (op >> 8) & 7; a = ((pc + 4) & ~3) + ((op & 255) << 2); access = 4; break;
        case 10: case 11: a = (a + r[(op >> 6) & 7]) | 0; access = (op >> 9) & 7; break;
        case 12: case 13: a = (a + ((op >> 4) & 124)) | 0; access = (op >> 9) & 4; break;
        case 14: case 15: a = (a + ((op >> 6) & 31)) | 0; access = ((op >> 9) & 4) | 2; break;
        case 16: case 17: a = (a + ((op >> 5) & 62)) | 0; access = ((op >> 9) & 4) | 1; break;
        case 18: case 19: d = (op >> 8) & 7; a = (r[13] + ((op & 255) << 2)) | 0; access = (op >> 9) & 4; break;
        case 21: r[(op >> 8) & 7] = r[13] + ((op & 255) << 2); break;
        case 22: case 23: {
          let top = (r[13] - RAM) >> 2;
          if (op >> 8 === 0xb0) r[13] += op & 128 ? -(op & 127) << 2 : (op & 127) << 2;
          else if (op >> 8 === 0xb2) { b = op & 64 ? 24 : 16; r[d] = op & 128 ? (a << b) >>> b : (a << b) >> b; }
          else if (top < 9 || top > ramSize / 4 - 9) break steps;
          else if (op >> 9 === 0x5a) {
            if (op & 256) ram32[--top] = r[14];
            for (b = 7; b >= 0; b--) if (op & (1 << b)) { ram32[--top] = r[b]; cycles++; }
            r[13] = RAM + (top << 2);
          } else if (op >> 9 === 0x5e) {
            a = top;
            for (b = op & 255; b; b &= b - 1) a++;
            if (op & 256 && ram32[a] < 0) break steps;
            for (b = 0; b < 8; b++) if (op & (1 << b)) { r[b] = ram32[top++]; cycles++; }
            if (op & 256) { pc = (ram32[top++] & ~1) - 2; cycles += 2; }
            r[13] = RAM + (top << 2);
          } else break steps;
          break;
        }
        case 24: case 25: { // a run of words, to or from RAM
          d = (op >> 8) & 7;
          let at = (r[d] - RAM) >> 2;
          if (r[d] & 3 || at < 0 || at > ramSize / 4 - 8 || op & (1 << d)) break steps;
          for (b = 0; b < 8; b++) {
            if (!(op & (1 << b))) continue;
            if (op & 0x800) r[b] = ram32[at++]; else ram32[at++] = r[b];
            cycles++;
          }
          r[d] = RAM + (at << 2);
          break;
        }
        case 26: case 27:
          switch ((op >> 9) & 7) {
            case 0: b = +(z === 0); break;
            case 1: b = c; break;
            case 2: b = n >>> 31; break;
            case 3: b = v >>> 31; break;
            case 4: b = z === 0 ? 0 : c; break;
            case 5: b = +((n ^ v) >= 0); break;
            case 6: b = +(z !== 0 && (n ^ v) >= 0); break;
            default: break steps;
          }
          if (b ^ ((op >> 8) & 1)) { pc += 2 + ((op << 24) >> 23); cycles++; }
          break;
        case 28: pc += 2 + ((op << 21) >> 20); cycles++; break;
        case 30:
          b = mcu.readUint16(pc + 2);
          if ((b & 0xd000) !== 0xd000) break steps;
          a = (op << 21) >> 31;
          r[14] = (pc + 4) | 1;
          pc += 2 + ((a << 24) | ((~((b >> 13) ^ a) & 1) << 23) | ((~((b >> 11) ^ a) & 1) << 22) |
            ((op & 0x3ff) << 12) | ((b & 0x7ff) << 1));
          cycles += 2;
          break;
        default: break steps;
      }
      if (carry >= 0) {
        n = z = (a + b + carry) | 0;
        c = ((a & b) | ((a | b) & ~n)) >>> 31;
        v = (a ^ n) & (b ^ n);
        if (d < 16) r[d] = n;
      } else if (access >= 0) {
        if (a & (access & 3 ? (access === 1 || access === 5 || access === 7 ? 1 : 0) : 3)) break;
        const inRam = (a - RAM) >>> 0 < ramSize;
        if (!inRam && (access < 3 || (a - FLASH) >>> 0 >= flashSize)) break;
        a &= 0xffffff;
        switch (access) {
          case 0: ram32[a >> 2] = r[d]; break;
          case 1: ram16[a >> 1] = r[d]; break;
          case 2: ram8[a] = r[d]; break;
          case 3: r[d] = ((inRam ? ram8[a] : flash8[a]) << 24) >> 24; break;
          case 4: r[d] = inRam ? ram32[a >> 2] : flash32[a >> 2]; break;
          case 5: r[d] = inRam ? ram16[a >> 1] : flash16[a >> 1]; break;
          case 6: r[d] = inRam ? ram8[a] : flash8[a]; break;
          default: r[d] = ((inRam ? ram16[a >> 1] : flash16[a >> 1]) << 16) >> 16;
        }
        cycles++;
      }
      pc += 2;
      cycles++;
    }
    if (cycles) {
      r[15] = pc;
      core.N = n < 0;
      core.Z = z === 0;
      core.C = c !== 0;
      core.V = v < 0;
      core.cycles += cycles;
    }
    return cycles;
  };
};

# yaml-language-server: $schema=../schemas/site.schema.json
# A small pumped tank on a Raspberry Pi: a 4-20 mA level transmitter on an ADS1115, two floats, a
# tipping bucket and a relay board. It needs I²C turned on, and the package libgpiod2 or libgpiod3.
kind: site
version: 1
id: P2

tank:
  depthM: 2.5
  volumeM3: 60
  outlet: {type: pumps, openFlowLps: 12}

pumps:
  count: 2   # one on duty and one standing by; they take turns
  stages: [{startLevelM: 0.9, stopLevelM: 0.35}]
  dryRunLevelM: 0.2

catchments:
  - {areaHa: 1.5}

devices:
  header: {gpioChip: 0}   # gpiodetect shows which chip has the header's pins
  adc: {converter: ads1115, bus: 1, address: 0x48}

inputs:
  # 120 Ω turn 4-20 mA into 0.48-2.4 V, and leave room for a failure signal of 22 mA below 3.3 V.
  level: {device: adc, channel: 0, shuntOhm: 120, at4mA: 0, at20mA: 3}
  # Switches to ground. Pins are the chip's line numbers (BCM), not places on the header.
  highFloat: {device: header, pin: 5, pull: up, activeLow: true, debounceS: 0.5, tipsAtM: 2.2}
  lowFloat: {device: header, pin: 6, pull: up, activeLow: true, debounceS: 0.5}
  # The overload relays' contacts that close on a trip. Without them the standby pump never takes over.
  pump1Fault: {device: header, pin: 23, pull: up, activeLow: true, debounceS: 0.5}
  pump2Fault: {device: header, pin: 24, pull: up, activeLow: true, debounceS: 0.5}
  rainTotal: {device: header, pin: 13, pull: up, activeLow: true, factor: 0.2}   # mm for each tip

outputs:
  # Fit 4.7 kΩ from each of these two pins to 3.3 V. After a stop and during a boot the Pi pulls
  # them low, and without the resistors both pumps would then run. With the edge stopped,
  # `tankedge probe` checks this.
  pump1Run: {device: header, pin: 17, activeLow: true}
  pump2Run: {device: header, pin: 27, activeLow: true}
  # Changes with every cycle. Feed the relay board through a watchdog relay on this pin: after a
  # hang the other pins stay as they were.
  heartbeat: {device: header, pin: 22}

journal:
  quotaMiB: 512

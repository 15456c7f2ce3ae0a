name: Small antenna
frequency: 10 GHz
units: mm
mirror: { focalLength: 22, width: 36, height: 30, offset: 4 }
feeds:
  - { position: [-2, 0, 1], voltage: 2, phase: 40 }
  - { position: [7, 2, -1], voltage: 0 }

# Every key again, as people type them.
version: '1'
name: 1.10
frequency: 2,45 GHz
units: Centimetres
mirror: { shape: Flat, focalLength: 3, width: 0.2 m, height: 6 in, offset: −5 mm }
feeds:
  - &feed
    length: 0.47 λ
    width: 2.5×10⁻¹
    gap: 1 mm
    position: '0; 3,5; 0'
    voltage: 500 mV
    phase: 90°
  - { <<: *feed, position: [6, 3.5, 0] }
planeWave: { theta: 90 deg, phi: 45, polarization: theta, amplitude: 2 kV/m }
power: 100 mW
solver: { method: galerkin, accuracy: draft }

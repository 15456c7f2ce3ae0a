units: m
mirror: { shape: flat, width: 1, height: 0.8 }
planeWave: { theta: 70, phi: 60 }

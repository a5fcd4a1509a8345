# The bit-error rate of a digital link, at each Eb/N0.
problem: reliability/bit-error
modulation: bpsk # bpsk, qpsk, 8psk, 16qam or 64qam, with Gray mapping
ebN0Db: [10, 14, 18, 22] # energy per bit over noise density, in decibels
channel: [1, 0.3, -0.2] # taps, the main one first; leave it out for no interference
# fading: rayleigh # flat fading, known to the receiver
# code: golay-24-12 # a block code, in place of channel
# method: plain # no importance sampling, for comparison

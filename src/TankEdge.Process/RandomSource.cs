namespace TankEdge.Process;

/// <summary>
/// Seeded random numbers that are the same on every machine and runtime, which <see cref="Random"/> does not promise.
/// The generator is Steele, Lea and Flood's SplitMix64.
/// </summary>
public sealed class RandomSource(long seed, string purpose)
{
    // Each purpose has a stream of its own, so that drawing more for one changes no other.
    private ulong state = purpose.Aggregate(Mix((ulong)seed), (hash, letter) => Mix(hash + letter));

    /// <summary>From 0 up to, but not including, 1.</summary>
    public double Fraction() => (Mix(state += 0x9E3779B97F4A7C15) >> 11) / (double)(1UL << 53);

    public double Between(double low, double high) => low + ((high - low) * Fraction());

    public bool Happens(double probability) => probability > 0 && Fraction() < probability;

    /// <summary>A normal deviate, by Box and Muller's method.</summary>
    public double Noise(double deviation) =>
        deviation == 0 ? 0 : deviation * Math.Sqrt(-2 * Math.Log(1 - Fraction())) * Math.Cos(Math.Tau * Fraction());

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}

using CsCheck;

namespace TankEdge.Tests.Support;

internal static class Seeded
{
    /// <summary>Checks a property on the same samples in every run. CsCheck's own seed fixes only the first.</summary>
    public static void SampleSeeded<T>(this Gen<T> generator, Action<T> property, int samples = 500)
    {
        for (uint seed = 1; seed <= samples; seed++)
        {
            T sample = generator.Generate(new PCG(1, seed * 0x9E3779B97F4A7C15), null, out _);
            try
            {
                property(sample);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Sample {seed} fails: {sample}", error);
            }
        }
    }
}

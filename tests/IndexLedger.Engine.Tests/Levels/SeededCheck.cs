using CsCheck;

namespace IndexLedger.Engine.Tests.Levels;

/// <summary>
/// CsCheck seeds only the first case of a run. This seeds them all, and leaves it to shrink one that fails.
/// </summary>
internal static class SeededCheck
{
    private const int ShrinkingAttempts = 20_000;

    public static void Run<T>(Gen<T> generator, uint seed, uint cases, Action<T> check)
    {
        for (ulong number = 0; number < cases; number++)
        {
            var random = new PCG(stream: seed, seed: number);
            string replay = random.ToString();
            try
            {
                check(generator.Generate(random, min: null, out _));
            }
            catch (Exception)
            {
                generator.Sample(check, seed: replay, iter: ShrinkingAttempts, threads: 1, print: value => $"{value}");
                throw;
            }
        }
    }
}

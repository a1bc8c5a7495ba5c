using CsCheck;

namespace ProstheticController.Tests.Support;

internal static class Property
{
    /// <summary>Checks the same cases on every run. A failing one is shrunk, and printed with its seed.</summary>
    public static void ForAll<T>(Gen<T> cases, int count, Action<T> check)
    {
        for (uint index = 1; index <= count; index++)
        {
            string seed = new PCG(stream: 1, seed: index).ToString();
            try
            {
                cases.Sample(check, seed: seed, iter: 1, threads: 1);
            }
            catch (CsCheckException)
            {
                cases.Sample(check, seed: seed, iter: 2000, threads: 1);
                throw;
            }
        }
    }
}

namespace ProstheticController.Tests.Support;

/// <summary>Waits on real threads and processes. The limit only ends a hung test; it measures nothing.</summary>
internal static class Eventually
{
    public static void Holds(Func<bool> condition, Func<string>? failure = null)
    {
        if (!SpinWait.SpinUntil(condition, TimeSpan.FromSeconds(60)))
        {
            Assert.Fail(failure?.Invoke() ?? "the condition never held");
        }
    }
}

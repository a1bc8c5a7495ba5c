namespace ProstheticController.Devices;

internal static class BestEffort
{
    /// <summary>For stopping and releasing hardware, where one device that has gone must not keep the next running.</summary>
    public static void Run(params ReadOnlySpan<Action> steps)
    {
        foreach (Action step in steps)
        {
            try
            {
                step();
            }
            catch (Exception)
            {
                // Its failure has been reported already, by the write that led here, or no longer matters.
            }
        }
    }
}

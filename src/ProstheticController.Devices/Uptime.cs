using System.Diagnostics;

namespace ProstheticController.Devices;

/// <summary>The clock by which drivers tell the age of a reading.</summary>
internal static class Uptime
{
    public static TimeSpan Now => Stopwatch.GetElapsedTime(0);
}

using System.Numerics;

namespace ProstheticController.Control.Loop;

/// <summary>How the sensor and its link are doing.</summary>
public sealed record SensorStatus
{
    /// <summary>Why no usable signal is coming, while none is.</summary>
    public string? Problem { get; init; }

    /// <summary>By our own clock, since the link came up; null for the first two seconds.</summary>
    public double? MeasuredRateHz { get; init; }

    /// <summary>Frames that the sensor is known to have sent, and that never came.</summary>
    public long LostFrames { get; init; }

    /// <summary>The share of the frames that were lost in the last few seconds; null for the first two.</summary>
    internal double? RecentLoss { get; init; }

    /// <summary>At the skin, for the sensor's own numbers; null if it does not know.</summary>
    public double? VoltsPerUnit { get; init; }

    public int Connections { get; init; }

    public int? BatteryPercent { get; init; }

    /// <summary>The latest reading of each accelerometer, in g.</summary>
    public IReadOnlyList<Vector3> Acceleration { get; init; } = [];
}

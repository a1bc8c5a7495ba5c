namespace ProstheticController.Devices.Trigno;

/// <summary>A pair of data ports, counted from the command port.</summary>
/// <param name="MotionColumns">For each sensor. The first three are its accelerometer's x, y and z, in g.</param>
internal sealed record DataPorts(int Emg, int Motion, int MotionColumns)
{
    /// <summary>Where old servers send their standard sensors.</summary>
    public static DataPorts Legacy { get; } = new(Emg: 1, Motion: 2, MotionColumns: 3);

    public static DataPorts Current { get; } = new(Emg: 3, Motion: 4, MotionColumns: 9);
}

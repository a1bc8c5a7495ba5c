using ProstheticController.Signals;

namespace ProstheticController.Devices.SerialText;

/// <param name="Columns">Which numbers of a line are channels, counted from 1. If null, all of them.</param>
internal sealed record SerialAddress(string Path, int Baud, int[]? Columns)
{
    public const int UsualBaud = 115_200;

    private const int LowestBaud = 300;
    private const int HighestBaud = 4_000_000;

    /// <exception cref="InputException">The address is wrong.</exception>
    public static SerialAddress From(Address address)
    {
        address.Expect("serial:///dev/PORT[?baud=115200][&channels=1-2]", hasTarget: true, "baud", "channels");
        int baud = address.Number<int>("baud") ?? UsualBaud;
        return baud is >= LowestBaud and <= HighestBaud
            ? new(address.Target, baud, address.List("channels", "column", SensorLayout.MaxChannels))
            : throw address.Error($"give the baud of the sketch's Serial.begin, from {LowestBaud} to {HighestBaud}");
    }

    /// <exception cref="InputException">The lines are too short for the columns that were named.</exception>
    public int ChannelsIn(int columns) =>
        Columns?.Max() > columns
            ? throw new InputException($"{Path}: has no column {Columns.Max()}", $"give channels from 1 to {columns}")
            : Columns?.Length ?? columns;

    public float[] Pick(float[] numbers) => Columns is null ? numbers : [.. Columns.Select(at => numbers[at - 1])];

    public override string ToString() => $"board on {Path}";
}

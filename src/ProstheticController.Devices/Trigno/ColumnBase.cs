namespace ProstheticController.Devices.Trigno;

/// <summary>Whether a server counts its columns from 0 or from 1. Delsys's guide says both.</summary>
internal sealed class ColumnBase
{
    /// <summary>The columns that carry a sensor only if it counts from 0, and those that do only if from 1.</summary>
    private readonly (int[] IfZero, int[] IfOne) _telling;

    /// <param name="paired">Every sensor, in use or not.</param>
    public ColumnBase(PairedSensor[] paired)
    {
        int[] ifZero = [.. paired.SelectMany(sensor => sensor.Indices)];
        int[] ifOne = [.. ifZero.Select(index => index - 1)];
        _telling = ([.. ifZero.Except(ifOne)], [.. ifOne.Except(ifZero)]);
        First =
            ifZero.Contains(0) ? 0
            : ifZero.Contains(TrignoAddress.Slots) || paired.All(sensor => sensor.Index == sensor.Slot) ? 1
            : null;
    }

    /// <summary>The number of the first column; null until that is known.</summary>
    public int? First { get; private set; }

    /// <summary>Where the answers do not tell, the columns that carry data do.</summary>
    public void Observe(RowReader row) => First ??= Tell(row);

    private int? Tell(RowReader row) =>
        (_telling.IfZero.Any(column => row[column] != 0), _telling.IfOne.Any(column => row[column] != 0)) switch
        {
            (true, false) => 0,
            (false, true) => 1,
            _ => null,
        };
}

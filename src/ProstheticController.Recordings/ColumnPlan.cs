using ProstheticController.Signals;

namespace ProstheticController.Recordings;

/// <summary>Which of a file's columns make up a row, and what brings each to the row's unit. Every format goes through it.</summary>
internal sealed class ColumnPlan
{
    private const double StandardGravity = 9.80665;

    /// <exception cref="InputException">There is no EMG, or what the file and the user say of it does not agree.</exception>
    public ColumnPlan(string path, string format, IReadOnlyList<Column> columns, ReadOptions options)
    {
        // Where some columns are in volts, one in degrees or newtons is no EMG, whatever its name.
        bool hasVolts = columns.Any(column => Volts(column) is not null);
        Column[] offered =
        [
            .. columns.Where(column =>
                column.Meaning == Meaning.Emg
                // A label that only its content gave away.
                || column is { Meaning: Meaning.Label, Objection: not null }
                || (
                    column.Meaning == Meaning.Unknown
                    && (!hasVolts || column.Unit.Length == 0 || Volts(column) is not null)
                )
            ),
        ];
        Column[] emg = ChannelChoice.Make(offered, columns, options, path);
        Limits.Require(emg.Length, Limits.Columns, path, "channels");

        Column[] targets = [.. columns.Where(column => column.Meaning == Meaning.Target)];
        Column[] acceleration = Accelerometers(columns, offered, emg);
        Unit? unit = Agreed(
            emg.Select(column => Volts(column) is null ? null : Units.Named(column.Unit) ?? (Unit?)Unit.Microvolt)
                .FirstOrDefault(each => each is not null),
            options.Unit,
            path
        );
        if (
            options.Channels is null
            && emg.Any(column => Volts(column) is not null)
            && emg.FirstOrDefault(column => column.Unit.Length > 0 && Volts(column) is null) is { } odd
        )
        {
            throw new InputException(
                $"{path}: {InputException.Quote(odd.Name)} is in {InputException.Quote(odd.Unit)}, unlike the other EMG",
                "choose those of one kind with --channels"
            );
        }

        Taken = [.. emg, .. acceleration, .. targets];
        Scales =
        [
            .. emg.Select(column => Volts(column) / unit?.Volts() ?? 1),
            .. acceleration.Select(column =>
                column.Unit.ToLowerInvariant() switch
                {
                    "mg" => 1e-3,
                    ['m', '/', ..] => 1 / StandardGravity,
                    _ => 1,
                }
            ),
            .. targets.Select(_ => 1.0),
        ];
        Info = new(
            format,
            [
                .. emg.Select(column =>
                    column.Name.Length > 0 ? column.Name : $"emg{Array.IndexOf(offered, column) + 1}"
                ),
            ],
            Rate(emg, options.RateHz, path),
            unit,
            acceleration.Length
        )
        {
            Dofs = [.. targets.Select(column => column.Dof)],
        };
        PassedOver = ChannelChoice.PassedOver(columns, options.Channels is null ? Taken : [.. Taken, .. offered]);
    }

    /// <summary>In the order of a row.</summary>
    public Column[] Taken { get; }

    public double[] Scales { get; }

    public RecordingInfo Info { get; }

    private Column[] PassedOver { get; }

    /// <summary>Tells the user, once the file is known to open.</summary>
    public void Report(string path, Action<string> note)
    {
        if (PassedOver.Length > 0)
        {
            note($"{path}: passed over {ChannelChoice.Reasons(PassedOver)}, as no EMG; --channels overrules that");
        }
    }

    private static double? Volts(Column column) =>
        column.Unit.Equals("nV", StringComparison.OrdinalIgnoreCase) ? 1e-9 : Units.Named(column.Unit)?.Volts();

    /// <summary>The first x, y and z are one accelerometer, and so on. Where each electrode has one, they are chosen with it.</summary>
    private static Column[] Accelerometers(IReadOnlyList<Column> columns, Column[] offered, Column[] emg)
    {
        ILookup<string, Column> axes = columns
            .Where(column => column.Meaning == Meaning.Acceleration)
            .Except(emg)
            .ToLookup(column => column.Axis);
        Column[][] found =
        [
            .. axes["x"].Zip(axes["y"], axes["z"]).Select(each => (Column[])[each.First, each.Second, each.Third]),
        ];
        offered = found.Length == offered.Length ? offered : [.. offered.Where(column => column.IsEmg)];
        return
        [
            .. (
                found.Length == offered.Length && emg.All(offered.Contains)
                    ? emg.Select(column => found[Array.IndexOf(offered, column)])
                    : found
            ).SelectMany(each => each),
        ];
    }

    private static Unit? Agreed(Unit? own, Unit? stated, string path) =>
        own is null || stated is null || own == stated
            ? own ?? stated
            : throw new InputException(
                $"{path}: says that it is in {own.Value.Symbol()}, not {stated.Value.Symbol()}",
                "leave out the unit that you gave"
            );

    private static double? Rate(Column[] emg, double? stated, string path)
    {
        double? own = emg[0].RateHz;
        if (
            emg.FirstOrDefault(column => column.RateHz is { } rate && !SensorLayout.AreAlike(rate, own ?? 0)) is { } odd
        )
        {
            throw new InputException(
                $"{path}: {emg[0].Title} is at {own:0.###} Hz, but {InputException.Quote(odd.Name)} at {odd.RateHz:0.###} Hz",
                "choose those of one rate with --channels"
            );
        }

        return own is null || stated is null || SensorLayout.AreAlike(own.Value, stated.Value)
            ? own ?? stated
            : throw new InputException(
                $"{path}: says that its rate is {own:0.###} Hz, not {stated:0.###} Hz",
                "leave out the rate that you gave, or mend the file"
            );
    }
}

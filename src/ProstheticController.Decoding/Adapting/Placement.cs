namespace ProstheticController.Decoding.Adapting;

/// <summary>How a band sits, compared with how it sat for a calibration. The default is just the same.</summary>
/// <param name="Turn">In electrodes: electrode Turn + n lies where electrode n lay, or Turn − n if the band is mirrored.</param>
/// <param name="IsMirrored">The band is upside down, so its electrodes go the other way round the arm.</param>
internal readonly record struct Placement(double Turn, bool IsMirrored = false)
{
    /// <summary>In electrodes. Most bands come back within half of one.</summary>
    private const double UsualTurn = 0.35;

    // In log odds: any larger turn is this much rarer than none, and a mirrored band is rarer again.
    private const double TurnRarity = 4;
    private const double MirrorRarity = 2;

    /// <summary>The nearest placement that only reorders the electrodes.</summary>
    public Placement Whole => this with { Turn = Math.Round(Turn) };

    /// <summary>The turn that is left over from <see cref="Whole"/>, in the calibration's direction.</summary>
    public double Fraction => Direction * (Turn - Whole.Turn);

    /// <summary>Against the calibration's own placement, before any signal has been seen.</summary>
    public double LogOdds =>
        IsMirrored ? -TurnRarity - MirrorRarity : -Math.Min(TurnRarity, Math.Pow(Turn / UsualTurn, 2) / 2);

    private int Direction => IsMirrored ? -1 : 1;

    /// <summary>Every placement of a band, in steps of a part of an electrode.</summary>
    public static IEnumerable<Placement> All(int channels, int stepsPerElectrode) =>
        from isMirrored in (bool[])[false, true]
        from step in Enumerable.Range(0, channels * stepsPerElectrode)
        select new Placement(Math.IEEERemainder((double)step / stepsPerElectrode, channels) + 0.0, isMirrored);

    /// <summary>As <see cref="LogOdds"/>, for a band that has sat at another placement before.</summary>
    public double LogOddsAfter(Placement earlier, int channels) =>
        new Placement(Math.IEEERemainder(Turn - earlier.Turn, channels), IsMirrored != earlier.IsMirrored).LogOdds;

    /// <summary>The electrode that lay nearest to where this one lies.</summary>
    public int SourceOf(int channel, int channels) => Wrapped(Direction * (channel - (int)Whole.Turn), channels);

    /// <summary>The electrode that lies nearest to where this one lay.</summary>
    public int PlaceOf(int channel, int channels) => Wrapped((int)Whole.Turn + (Direction * channel), channels);

    /// <summary>The whole placement that results if the band moves on by <paramref name="later"/>.</summary>
    public Placement Then(Placement later, int channels) =>
        new(later.PlaceOf(PlaceOf(0, channels), channels), IsMirrored != later.IsMirrored);

    /// <summary>A decoder for one of the two would still serve for the other.</summary>
    public bool IsNear(Placement other, int channels) =>
        IsMirrored == other.IsMirrored && Math.Abs(Math.IEEERemainder(Turn - other.Turn, channels)) < 0.7;

    /// <summary>A record's own would print <see cref="Whole"/>, and that its own, without end.</summary>
    public override string ToString() => FormattableString.Invariant($"{Turn:0.##}{(IsMirrored ? " mirrored" : "")}");

    private static int Wrapped(int channel, int channels) => ((channel % channels) + channels) % channels;
}

namespace ProstheticController.Clinic.Calibrating;

/// <summary>What the user has asked of a calibration. What is left null comes from the profile in use.</summary>
internal sealed record CalibrationChoices(
    CalibrationKind? Kind = null,
    IEnumerable<string>? Labels = null,
    int? Repetitions = null,
    double? HoldS = null
)
{
    public CalibrationBasis? Basis { get; init; }

    /// <inheritdoc cref="CalibrationPlan.Redone"/>
    public IEnumerable<string>? Redone { get; init; }

    public IEnumerable<string>? Positions { get; init; }

    /// <inheritdoc cref="CalibrationPlan.VariesEffort"/>
    public bool VariesEffort { get; init; }

    /// <summary>The name of a kind of signal.</summary>
    public string? Signal { get; init; }
}

namespace ProstheticController.Clinic.Calibrating;

/// <summary>What a calibration takes from the profile in use.</summary>
public enum CalibrationBasis
{
    /// <summary>Only what the board cannot make anew: the wearer's network, and their whole motions.</summary>
    Afresh,

    /// <summary>All that it knows, with the motions that are not recorded now.</summary>
    BuildOn,

    /// <summary>Nothing, since it is someone else's.</summary>
    NewWearer,
}

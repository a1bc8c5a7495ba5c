namespace ProstheticController.Safety;

/// <summary>The limit on one joint's force, and the latest reading of it. The default value limits nothing.</summary>
/// <remarks>
/// A reading allows only as much travel as would take a stiff object to the limit, from where the joint was when it was
/// made. So a reading that is late, or that has frozen, allows no more than it did when it was new.
/// </remarks>
/// <param name="Way">The sign of the velocity that tightens the joint.</param>
/// <param name="ForceN">NaN if no reading can be trusted, and then the joint may not tighten at all.</param>
/// <param name="Position">Where the joint was when the force was measured.</param>
public readonly record struct Squeeze(int Way, float LimitN, float ForceN, float Position)
{
    /// <summary>In newtons per range: about 2 N for each millimetre at a fingertip.</summary>
    private const float Stiffest = 200;

    /// <summary>How far the joint may go on from a position, in the direction of a velocity.</summary>
    internal float RoomFrom(float position, float velocity)
    {
        if (velocity * Way <= 0)
        {
            return float.PositiveInfinity;
        }

        // Written so that NaN leaves no room.
        float room = (Math.Sign(Way) * (Position - position)) + ((LimitN - ForceN) / Stiffest);
        return float.IsFinite(room) && ForceN >= 0 && ForceN < LimitN ? Math.Max(room, 0) : 0;
    }
}

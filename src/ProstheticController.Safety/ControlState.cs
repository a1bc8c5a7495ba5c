namespace ProstheticController.Safety;

/// <summary>
/// Joints move only while <see cref="Active"/> or <see cref="Degraded"/>. Otherwise they keep their place, except for a
/// hand that <see cref="Command.IsOpening"/>.
/// </summary>
public enum ControlState
{
    /// <summary>Just started or armed. Becomes active after half a second of healthy rest.</summary>
    Waiting,

    Active,

    /// <summary>Driving, with substituted channels.</summary>
    Degraded,

    /// <summary>A <see cref="Hazard"/> occurred. Resumes like <see cref="Waiting"/>, or sooner if only the link was at fault.</summary>
    Holding,

    /// <summary>Latched until armed.</summary>
    Stopped,
}

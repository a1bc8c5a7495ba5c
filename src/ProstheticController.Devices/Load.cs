using ProstheticController.Recordings;

namespace ProstheticController.Devices;

/// <summary>Which servos are switched off when the controller ends, and which go on holding their load.</summary>
internal static class Load
{
    public const string Setting = "lets_go";

    /// <summary>Unless the config says otherwise, a joint that carries the arm holds.</summary>
    public static bool LetsGo(int joint, bool? configured) => configured ?? !Anatomy.Joints[joint].BearsLoad;
}

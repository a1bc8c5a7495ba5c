namespace ProstheticController.Signals.Interfering;

internal static class InterferenceWords
{
    /// <summary>Programs read these, so they never change. Empty for none.</summary>
    public static string Name(this Interference interference) =>
        interference switch
        {
            Interference.Hum => "hum",
            Interference.Buzz => "buzz",
            Interference.Movement => "movement",
            Interference.Steady => "steady",
            Interference.Abrupt => "abrupt",
            _ => "",
        };

    /// <summary>What the electrodes pick up, for people. Empty for none.</summary>
    public static string Explain(this Interference interference) =>
        interference switch
        {
            Interference.Hum => "mains hum, as near a charger or with the band off the arm",
            Interference.Buzz => "a buzz, as from a phone",
            Interference.Movement => "movement, as from a knock, a tugged lead or a heartbeat",
            Interference.Steady => "a level too steady for a muscle, as from the mains or a phone",
            Interference.Abrupt => "a change too abrupt for a muscle, as from a knock, a loose lead or a phone",
            _ => "",
        };
}

namespace ProstheticController.Safety;

/// <summary>The first four grips. Any other is known only by its name, and shows here as <see cref="Power"/>.</summary>
public enum Grip
{
    Power,
    Chuck,
    Pinch,
    Key,
}

/// <summary>Goes between a <see cref="Grip"/> and its name, and allocates nothing.</summary>
public static class GripNames
{
    public const string Power = "power";
    private const string Chuck = "chuck";
    private const string Pinch = "pinch";
    private const string Key = "key";

    public static string Of(Grip grip) =>
        grip switch
        {
            Grip.Chuck => Chuck,
            Grip.Pinch => Pinch,
            Grip.Key => Key,
            _ => Power,
        };

    public static Grip Nearest(string name) =>
        name switch
        {
            Chuck => Grip.Chuck,
            Pinch => Grip.Pinch,
            Key => Grip.Key,
            _ => Grip.Power,
        };
}

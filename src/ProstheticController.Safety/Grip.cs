namespace ProstheticController.Safety;

/// <summary>The shape into which a hand with several fingers closes. A one-motor hand ignores it.</summary>
public enum Grip
{
    Power,
    Chuck,
    Pinch,
    Key,
}

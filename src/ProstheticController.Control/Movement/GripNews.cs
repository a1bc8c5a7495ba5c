namespace ProstheticController.Control.Movement;

/// <summary>Finds the decisions at which a light or a buzz should tell the wearer of their grip.</summary>
internal sealed class GripNews
{
    private string? _chosen;

    /// <summary>The grip that has just been chosen, if one has. A trained pattern is not told of, since the wearer sees it close.</summary>
    public string? Take(in Decision decision)
    {
        (string? before, _chosen) = (_chosen, decision.ChosenGrip);
        return decision.OrderedGrip ?? decision.Sites?.Attempt?.Grip ?? (_chosen != before ? _chosen : null);
    }
}

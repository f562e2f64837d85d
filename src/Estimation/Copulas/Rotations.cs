namespace DependenceMonitor.Estimation;

/// <summary>What each rotation does, and the sets of them that give a family new shapes.</summary>
internal static class Rotations
{
    public static IReadOnlyList<Rotation> None { get; } = [Rotation.None];

    public static IReadOnlyList<Rotation> WithSurvival { get; } = [Rotation.None, Rotation.Degrees180];

    public static IReadOnlyList<Rotation> All { get; } = [.. Enum.GetValues<Rotation>()];

    public static bool FlipsU(this Rotation rotation) => rotation is Rotation.Degrees90 or Rotation.Degrees180;

    public static bool FlipsV(this Rotation rotation) => rotation is Rotation.Degrees180 or Rotation.Degrees270;

    /// <summary>−1 if the rotation turns concordance into discordance, else 1.</summary>
    public static int Sign(this Rotation rotation) => rotation.FlipsU() == rotation.FlipsV() ? 1 : -1;
}

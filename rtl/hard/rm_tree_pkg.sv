`default_nettype wire

// The tree of projections, worked out at elaboration: which word feeds which unit.
//
// A node at depth d is the word after d projections, y(i,d) in the paper's Algorithm 5. Its path is
// the list of their directions. Paths that span the same subspace give the same word, so a shared
// tree has one node for each subspace. It keeps the path whose directions' top bits never fall,
// which is the subspace's basis in reduced echelon form, and numbers the nodes in that order.
//
// Example, for m = 4. The paths (1, 2), (4, 1) and (5, 1) each XOR the coordinates {0, 1, 4, 5}
// into the first bit of a 4-bit word. A second direction counts in the 8-bit word that the first
// one left, which is why the 2 of the first path stands for 4.
//
//   depth 0                depth 1                depth 2
//
//            +---- 1 ----> node 0 ---- 2 ----+
//   node 0 --+---- 4 ----> node 3 ---- 1 ----+--> node 1, whose path is (1, 2)
//            +---- 5 ----> node 4 ---- 1 ----+
//
// So node 1 is projected once, from node 0 along 2 (origin_of), and its decoder answers all three
// parents (children_of). Depth 2 has 35 nodes in place of 15 * 7.
package rm_tree_pkg;

  // Yosys has no arrays of constants, so a list is a vector with its first item lowest.
  localparam int DirectionBits = 8;  // an item of a path, or of a list of masks
  localparam int EntryBits = 16;  // an item of a table: a node, an origin or a check's place

  localparam int MaxDirections = 2 ** DirectionBits - 1;
  localparam int MaxChecks = 11;  // of RM(4,1), the largest code that has a syndrome table
  localparam int MaskListBits = DirectionBits * DirectionBits;

  // Paths.

  function automatic int direction_at(input int path, input int step);
    direction_at = 32'(path[DirectionBits*step+:DirectionBits]);
  endfunction

  function automatic int prepend(input int direction, input int path);
    prepend = path << DirectionBits | direction;
  endfunction

  // The path with other directions from the given step on.
  function automatic int replace_from(input int path, input int step, input int others);
    replace_from = others << DirectionBits * step | path % 2 ** (DirectionBits * step);
  endfunction

  // Counting.

  // FindIndex, the paper's Algorithm 4: the bit of a projection that holds the pair
  // {z, z ^ direction}. It is the pair's smaller member, with the direction's top bit deleted.
  function automatic int pair_index(input int z, input int direction);
    int top;
    int smaller;
    top = rm_pkg::top_bit(direction);
    smaller = z[top] ? z ^ direction : z;
    pair_index = smaller >> (top + 1) << top | smaller % 2 ** top;
  endfunction

  // How many subspaces of dimension d the m-bit vectors have.
  function automatic int subspaces(input int m, input int d);
    subspaces = 1;
    for (int i = 0; i < d; i++) subspaces = subspaces * ((2 ** m >> i) - 1) / (2 ** (i + 1) - 1);
  endfunction

  function automatic int node_count(input int m, input int depth, input int share);
    node_count = 1;
    if (share != 0) node_count = subspaces(m, depth);
    else for (int i = 0; i < depth; i++) node_count = node_count * (2 ** (m - i) - 1);
  endfunction

  // Numbering.

  // The node that the first `depth` steps of a path reach. In a shared tree, a step comes after
  // all subspaces with a lower top bit, and then after all with a smaller direction.
  function automatic int node_of(input int m, input int depth, input int share, input int path);
    int direction;
    int top;
    node_of = 0;
    for (int step = 0; step < depth; step++) begin
      direction = direction_at(path, step);
      if (share == 0) begin
        node_of = node_of * (2 ** (m - step) - 1) + direction - 1;
      end else begin
        top = rm_pkg::top_bit(direction);
        node_of = node_of + subspaces(top + step, step + 1);
        node_of = node_of + subspaces(top + step, step) * (direction - 2 ** top);
      end
    end
  endfunction

  // The inverse of node_of.
  function automatic int path_of(input int m, input int depth, input int share, input int node);
    int rest;
    int top;
    path_of = 0;
    rest = node;
    for (int step = depth - 1; step >= 0; step--) begin
      if (share == 0) begin
        path_of = prepend(rest % (2 ** (m - step) - 1) + 1, path_of);
        rest = rest / (2 ** (m - step) - 1);
      end else begin
        top = m - step - 1;
        while (subspaces(top + step, step + 1) > rest) top = top - 1;
        rest = rest - subspaces(top + step, step + 1);
        path_of = prepend(2 ** top + rest / subspaces(top + step, step), path_of);
        rest = rest % subspaces(top + step, step);
      end
    end
  endfunction

  // The node one more projection leads to. In a shared tree the new direction moves ahead of
  // those with a higher top bit, and each that it passes is projected along it.
  function automatic int child_of(input int m, input int depth, input int share, input int path,
                                  input int direction);
    int kept;
    int passed;
    kept   = depth;
    passed = 0;
    for (int step = depth - 1; step >= 0; step--) begin
      if (share != 0 && direction_at(path, step) >= 2 << rm_pkg::top_bit(direction)) begin
        passed = prepend(pair_index(direction_at(path, step), direction), passed);
        kept   = step;
      end
    end
    child_of = node_of(m, depth + 1, share, replace_from(path, kept, prepend(direction, passed)));
  endfunction

  // Wiring. The modules gather these into tables first, since Yosys is very slow to call a
  // function from a long generate loop.

  // Where a node is projected from, as parent * (the parent's length) + direction.
  function automatic int origin_of(input int m, input int depth, input int share, input int node);
    int path;
    path = path_of(m, depth, share, node);
    origin_of = node_of(m, depth - 1, share, path) * 2 ** (m - depth + 1);
    origin_of = origin_of + direction_at(path, depth - 1);
  endfunction

  // A node's child for each direction from 1 up.
  function automatic logic [EntryBits*MaxDirections-1:0] children_of(
      input int m, input int depth, input int share, input int node);
    int path;
    path = path_of(m, depth, share, node);
    children_of = 0;
    for (int i = 1; i < 2 ** (m - depth); i++) begin
      children_of[EntryBits*(i-1)+:EntryBits] = EntryBits'(child_of(m, depth, share, path, i));
    end
  endfunction

  // Coordinate z of the root lands on a coordinate of the node, whose bit b is the parity of
  // z & mask b. The root's masks are 1, 2, 4, ...; the example's node has the masks 2 and 8.
  function automatic logic [MaskListBits-1:0] index_masks(input int m, input int depth,
                                                          input int path);
    int direction;
    int top;
    logic [DirectionBits-1:0] top_mask;
    logic [MaskListBits-1:0] below_top;
    index_masks = '0;
    for (int b = 0; b < m; b++) index_masks[DirectionBits*b+b] = 1'b1;
    for (int step = 0; step < depth; step++) begin
      // As pair_index does: go to the pair's smaller member, then delete the top bit.
      direction = direction_at(path, step);
      top = rm_pkg::top_bit(direction);
      top_mask = index_masks[DirectionBits*top+:DirectionBits];
      for (int b = 0; b < top; b++) begin
        if (direction[b]) index_masks = index_masks ^ MaskListBits'(top_mask) << DirectionBits * b;
      end
      below_top   = ~({MaskListBits{1'b1}} << DirectionBits * top);
      index_masks = index_masks & below_top | index_masks >> DirectionBits & ~below_top;
    end
  endfunction

  // Where rm_project_checks holds each parity check of a first-order node of up to 16 bits.
  // In rm_syndrome's order they are the parity, at place 0, then for each bit of the node's
  // coordinates that bit alone (from 8 bits up), and that bit with each lower one (at 16 bits).
  function automatic logic [EntryBits*MaxChecks-1:0] check_places(input int m, input int depth,
                                                                  input int share, input int node);
    logic [MaskListBits-1:0] masks;
    logic [EntryBits-1:0] a, b;
    int check;
    masks = index_masks(m, depth, path_of(m, depth, share, node));
    check_places = '0;
    check = 1;
    for (int high = 0; high < m - depth; high++) begin
      b = EntryBits'(masks[DirectionBits*high+:DirectionBits]);
      for (int i = 0; i <= (m - depth == 4 ? high : 0); i++) begin
        a = i == 0 ? b : EntryBits'(masks[DirectionBits*(i-1)+:DirectionBits]);
        check_places[EntryBits*check+:EntryBits] = a << m | b;
        check = check + 1;
      end
    end
  endfunction

endpackage

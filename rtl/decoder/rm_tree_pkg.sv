// Numbers the nodes of the projection tree, at elaboration.
//
// A node at depth d is the word after d projections. Its path lists their directions, a byte each,
// the first lowest. Paths that span the same subspace give the same word, so a shared tree keeps
// one path for each subspace: the one whose directions' top bits never fall. That is the
// subspace's basis in reduced echelon form, and the nodes are numbered in the order of those bases.
package rm_tree_pkg;

  // The number of the pair {z, z ^ direction}: its smaller member, less the direction's top bit.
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

  // How many projections the nodes above a depth have, shared or not.
  function automatic int edges_above(input int m, input int depth, input int share);
    edges_above = 0;
    for (int d = 0; d < depth; d++) begin
      edges_above = edges_above + node_count(m, d, share) * (2 ** (m - d) - 1);
    end
  endfunction

  // The node that the first `depth` steps of a path reach.
  function automatic int node_of(input int m, input int depth, input int share, input int path);
    int direction;
    int top;
    node_of = 0;
    for (int step = 0; step < depth; step++) begin
      direction = 32'(path[8*step+:8]);
      top = rm_pkg::top_bit(direction);
      if (share == 0) node_of = node_of * (2 ** (m - step) - 1) + direction - 1;
      else
        node_of = node_of + subspaces(
            top + step, step + 1
        ) + subspaces(
            top + step, step
        ) * (direction - 2 ** top);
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
        path_of = path_of << 8 | rest % (2 ** (m - step) - 1) + 1;
        rest = rest / (2 ** (m - step) - 1);
      end else begin
        top = m - step - 1;
        while (subspaces(top + step, step + 1) > rest) top = top - 1;
        rest = rest - subspaces(top + step, step + 1);
        path_of = path_of << 8 | 2 ** top + rest / subspaces(top + step, step);
        rest = rest % subspaces(top + step, step);
      end
    end
  endfunction

  // The node one more projection leads to. In a shared tree the new direction moves ahead of
  // those with a higher top bit, and each that it passes is projected along it.
  function automatic int child_of(input int m, input int depth, input int share, input int path,
                                  input int direction);
    int kept;
    int later;
    kept  = depth;
    later = 0;
    for (int step = depth - 1; step >= 0; step--) begin
      if (share != 0 && 32'(path[8*step+:8]) >= 2 << rm_pkg::top_bit(direction)) begin
        later = later << 8 | pair_index(32'(path[8*step+:8]), direction);
        kept  = step;
      end
    end
    child_of =
        node_of(m, depth + 1, share, (later << 8 | direction) << 8 * kept | path % 2 ** (8 * kept));
  endfunction

  // A node's child for each direction from 1 up, in 16 bits each.
  function automatic logic [16*255-1:0] children_of(input int m, input int depth, input int share,
                                                    input int node);
    int path;
    path = path_of(m, depth, share, node);
    children_of = 0;
    for (int i = 1; i < 2 ** (m - depth); i++) begin
      children_of[16*(i-1)+:16] = 16'(child_of(m, depth, share, path, i));
    end
  endfunction

  // Where a node is projected from: {its parent, the direction}.
  function automatic logic [23:0] origin_of(input int m, input int depth, input int share,
                                            input int node);
    int path;
    path = path_of(m, depth, share, node);
    origin_of = {16'(node_of(m, depth - 1, share, path)), path[8*(depth-1)+:8]};
  endfunction

  // Coordinate z of the root lands on a coordinate of the node. Bit b of that is the parity of
  // z & mask, and byte b of the result is the mask.
  function automatic logic [63:0] index_masks(input int depth, input int path);
    int direction;
    int top;
    logic [63:0] below_top;
    index_masks = 64'h8040_2010_0804_0201;
    for (int step = 0; step < depth; step++) begin
      direction = 32'(path[8*step+:8]);
      top = rm_pkg::top_bit(direction);
      for (int b = 0; b < top; b++) begin
        if (direction[b]) index_masks[8*b+:8] = index_masks[8*b+:8] ^ index_masks[8*top+:8];
      end
      below_top   = (64'd1 << 8 * top) - 64'd1;
      index_masks = index_masks & below_top | index_masks >> 8 & ~below_top;
    end
  endfunction

  // Where rm_project_checks holds the checks of a first-order node of up to 16 bits; 16 bits each.
  // In rm_syndrome's order they are the parity, then for each bit of the node's coordinates that
  // bit alone (from 8 bits up), and that bit with each lower one (at 16 bits).
  function automatic logic [175:0] check_places(input int m, input int depth, input int share,
                                                input int node);
    logic [63:0] masks;
    int check;
    int low;
    masks = index_masks(depth, path_of(m, depth, share, node));
    check_places = '0;
    check = 1;
    for (int high = 0; high < m - depth; high++) begin
      for (int i = 0; i <= (m - depth == 4 ? high : 0); i++) begin
        low = i == 0 ? high : i - 1;
        check_places[16*check+:16] = 16'(masks[8*low+:8]) << m | 16'(masks[8*high+:8]);
        check = check + 1;
      end
    end
  endfunction

endpackage

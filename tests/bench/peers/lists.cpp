// The workloads on lists and trees of integers.
#include <utility>

#include "peers.hpp"

namespace peers {
namespace {

struct List {
  Int head;
  List* tail;
};

struct Tree {
  Tree* left;
  Int key;
  Tree* right;
};

Int digest(const List* xs) {
  Int h = 0;
  for (; xs; xs = xs->tail) {
    h = mix(h, xs->head);
  }
  return h;
}

List* up_to(Int n) {
  List* xs = nullptr;
  for (; n > 0; --n) {
    xs = make(List{n, xs});
  }
  return xs;
}

List* randoms(Int n, Int x) {
  List* xs = nullptr;
  for (List** end = &xs; n > 0; --n, end = &(*end)->tail) {
    x = (x * 75 + 74) % 65537;
    *end = make(List{x, nullptr});
  }
  return xs;
}

List* reverse_naively(List* xs) {
  if (!xs) {
    return nullptr;
  }
  List* reversed = reverse_naively(xs->tail);
  List** end = &reversed;
  while (*end) {
    end = &(*end)->tail;
  }
  xs->tail = nullptr;
  *end = xs;
  return reversed;
}

List* quicksort(List* xs, List* rest) {
  if (!xs) {
    return rest;
  }
  List* small;
  List* large;
  List** small_end = &small;
  List** large_end = &large;
  for (List* y = xs->tail; y; y = y->tail) {
    if (y->head < xs->head) {
      *small_end = y;
      small_end = &y->tail;
    } else {
      *large_end = y;
      large_end = &y->tail;
    }
  }
  *small_end = *large_end = nullptr;
  xs->tail = quicksort(large, rest);
  return quicksort(small, xs);
}

List* join(List* left, List* right) {
  List* joined;
  List** end = &joined;
  while (left && right) {
    if (left->head <= right->head) {
      *end = left;
      end = &left->tail;
      left = left->tail;
    } else {
      *end = right;
      end = &right->tail;
      right = right->tail;
    }
  }
  *end = left ? left : right;
  return joined;
}

List* merge_sort(List* xs) {
  if (!xs || !xs->tail) {
    return xs;
  }
  List* const ys = xs->tail;
  for (List* cell = xs; cell->tail;) {
    cell = std::exchange(cell->tail, cell->tail->tail);
  }
  List* const left = merge_sort(xs);
  return join(left, merge_sort(ys));
}

bool safe(const List* placed, Int q) {
  for (Int d = 1; placed; placed = placed->tail, ++d) {
    if (placed->head - q == d || q - placed->head == d) {
      return false;
    }
  }
  return true;
}

Int place(List* free, List* placed) {
  if (!free) {
    return 1;
  }
  Int n = 0;
  for (List** link = &free; *link; link = &(*link)->tail) {
    List* queen = *link;
    if (!safe(placed, queen->head)) {
      continue;
    }
    List here{queen->head, placed};
    *link = queen->tail;
    n += place(free, &here);
    *link = queen;
  }
  return n;
}

List* inorder(const Tree* t, List* rest) {
  return t ? inorder(t->left, make(List{t->key, inorder(t->right, rest)})) : rest;
}

}  // namespace

Int nrev(Int length, Int rounds) {
  List* xs = up_to(length);
  while (rounds--) {
    xs = reverse_naively(xs);
  }
  return digest(xs);
}

Int qsort(Int length, Int seed) {
  return digest(quicksort(randoms(length, seed), nullptr));
}

Int msort(Int length, Int seed) {
  return digest(merge_sort(randoms(length, seed)));
}

Int queens(Int size, Int /*unused*/) {
  return place(up_to(size), nullptr);
}

Int tree(Int keys, Int seed) {
  Tree* root = nullptr;
  for (const List* xs = randoms(keys, seed); xs; xs = xs->tail) {
    Tree** at = &root;
    while (*at && (*at)->key != xs->head) {
      at = xs->head < (*at)->key ? &(*at)->left : &(*at)->right;
    }
    if (!*at) {
      *at = make(Tree{nullptr, xs->head, nullptr});
    }
  }
  return digest(inorder(root, nullptr));
}

}  // namespace peers
